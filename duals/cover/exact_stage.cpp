#include "duals/cover/exact_stage.hpp"

#include <algorithm>

#include "model/enclosure/doubles/taylor_model.hpp"
#include "model/problem/multivariate.hpp"

namespace atomopt {
namespace {

/// Bounds always have at least as many.
constexpr int short_value_digits = 11;

/// The points of the chart whose intervals meet (from, to).
std::span<SignChart::Point> points_between(SignChart& chart, const Rational& from, const Rational& to) {
  const auto first =
      std::ranges::partition_point(chart.points, [&](const auto& point) { return point.root.to() <= from; });
  const auto last =
      std::ranges::partition_point(chart.points, [&](const auto& point) { return point.root.from() < to; });
  return {first, std::max(first, last)};
}

/// A cut that is no point of the chart, and that no isolating interval holds afterwards.
Rational clear_cut(SignChart& chart, const Rational& from, const Rational& to) {
  return cut_beside_roots(from, to, [&](const Rational& cut) {
    return std::ranges::any_of(points_between(chart, from, to),
                               [&](SignChart::Point& point) { return point.root.compare(cut) == 0; });
  });
}

}  // namespace

ExactStage::ExactStage(const Problem& problem, const Rational& tolerance, Findings& findings, SignChecker& signs,
                       Watch& watch)
    : problem_(problem),
      tolerance_(tolerance),
      signs_(signs),
      watch_(watch),
      conditions_(conditions_of(problem, signs)),
      slope_(slope_of(problem)) {
  std::vector<Region> regions = findings.open;
  std::ranges::stable_sort(regions, {}, &Region::floor);
  const bool are_charts_dear = highest_degree(problem) > most_plain_degree;
  for (const Region& region : regions) {
    if (are_charts_dear && ceiling_ && region.floor > ceiling_) {
      passed_over_.push_back(region);
    } else {
      chart(region, findings);
    }
  }
}

void ExactStage::add(const std::vector<Region>& regions, Findings& findings) {
  for (const Region& region : regions) chart(region, findings);
}

void ExactStage::chart(const Region& region, Findings& findings) {
  SignChart& signs = charts_.emplace_back(conditions_, slope_, region.from, region.to, watch_);
  for (int index = 0; index < count(signs.points); ++index) {
    if (!signs.is_local_minimizer(index)) continue;
    const Candidate& candidate = findings.candidates.emplace_back(enclose(signs, index));
    if (!ceiling_ || candidate.upper < *ceiling_) {
      ceiling_ = candidate.upper;
      best_ = {count(charts_) - 1, index};
    }
  }
}

/// Ties share their polynomial, and so one gcd.
bool ExactStage::has_value(RealRoot& root, const Rational& value) {
  if (root.exact_value()) return root.is_root_of(problem_.minimand() - value);
  const Polynomial defining = root.polynomial();
  const auto [entry, is_new] = common_factors_.try_emplace({&defining.storage(), value}, defining, Polynomial());
  if (is_new) entry->second.second = conditioned_like(gcd(defining, problem_.minimand() - value), defining);
  return root.is_root_of_factor(entry->second.second);
}

Candidate ExactStage::enclose(SignChart& chart, int index) {
  SignChart::Point& point = chart.points[index];
  const Polynomial& objective = problem_.minimand();
  const auto is_matrix = [&](int zero) {
    return problem_.constraints()[conditions_[zero].reason.constraint].matrix.size() > 1;
  };
  Candidate candidate{
      0, 0, 0, !point.violated,
      chart.gaps[index].violated && chart.gaps[index + 1].violated && std::ranges::any_of(point.zeros, is_matrix)};
  const bool is_zero = has_value(point.root, 0);
  // A copy, so that the pieces keep the short ends of the chart's interval.
  RealRoot root = chart.sharpened(index, watch_);
  candidate.position = root.approximate(SignChart::position_bits, watch_);
  if (!root.exact_value()) candidate.error = root.width();
  candidate.root = root;
  if (is_zero) return candidate;
  for (long bits = 2 * SignChart::position_bits; !root.exact_value(); bits *= 2) {
    root.approximate(bits, watch_);
    const Float::Precision precision(2 * bits);
    const Span<Float> span(to_real<Float>(root.from(), Rounding::down), to_real<Float>(root.to(), Rounding::up));
    const auto model = TaylorModel<Float>::of(RoundedMatrix<Float>(objective).entry(), span);
    if (!isfinite(model.lower(span)))
      throw Stopped{StopReason::size_limit, "a value is past the limit of MPFR's exponents"};
    candidate.lower = to_rational(model.lower(span));
    candidate.upper = to_rational(model.upper(span));
    if (candidate.upper - candidate.lower > tolerance_ * std::min(abs(candidate.lower), abs(candidate.upper))) continue;
    // Just below a flat optimum, f - lower has a cloud of complex roots. At the optimum itself it has a square factor.
    const Rational guess = round_to_digits(candidate.upper, short_value_digits, Rounding::down);
    if (objective.degree() > most_plain_degree && guess >= candidate.lower && has_value(point.root, guess))
      candidate.lower = candidate.upper = guess;
    return candidate;
  }
  candidate.lower = candidate.upper = objective(*root.exact_value());
  return candidate;
}

Bracket ExactStage::witness(const Rational& upper) {
  RealRoot root = charts_[best_.first].points[best_.second].root;
  const Polynomial excess = problem_.minimand() - upper;
  const auto serves = [&](const Rational& point) {
    return sign_at(excess, point) <= 0 && !first_violated(conditions_, point);
  };
  if (root.exact_value() && serves(*root.exact_value())) return {*root.exact_value(), *root.exact_value()};
  root.adapt_to(excess);
  for (const Condition& condition : conditions_) root.adapt_to(condition.polynomial);
  for (;; root.refine()) {
    watch_.poll();
    for (const Rational& point : {root.exact_value().value_or(root.from()), root.from(), root.to()}) {
      if (serves(point)) return {point, point};
    }
    Bracket bracket{root.from(), root.to(), root.polynomial()};
    if (signs_.attains(bracket, upper)) return bracket;
  }
}

std::optional<SignPiece> ExactStage::try_piece(SignChart& chart, const Rational& from, const Rational& to,
                                               const Rational* lower) {
  // A violated condition, or the objective where there is none.
  const auto reason_for = [&](std::optional<int> violated) {
    return violated ? conditions_[*violated].reason : Reason();
  };
  const std::optional<int> at_start = first_violated(conditions_, from);
  SignPiece piece{{from, to}, {}};
  if (lower != nullptr) piece.reasons.push_back(objective_reason_);
  if (at_start) piece.reasons.push_back(reason_for(at_start));
  if (signs_.rules_out(piece, lower)) return piece;

  const std::span<SignChart::Point> inside = points_between(chart, from, to);
  if (inside.size() != 1) return std::nullopt;
  piece.reasons.clear();
  std::vector<std::optional<int>> chosen{at_start, inside[0].violated, first_violated(conditions_, to)};
  std::ranges::sort(chosen);
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  for (const std::optional<int> violated : chosen) {
    piece.reasons.push_back(reason_for(violated));
    inside[0].root.adapt_to(signs_.polynomial_of(piece.reasons.back(), lower));
  }
  piece.bracket.root = inside[0].root.polynomial();
  return signs_.rules_out(piece, lower) ? std::optional(std::move(piece)) : std::nullopt;
}

/// It may have to be as narrow as the tolerance, which halving would reach only slowly.
SignPiece ExactStage::piece_around(SignChart& chart, RealRoot& root, const Rational* lower) {
  for (long gain = 4;; gain *= 2) {
    for (const Rational wanted = root.width() * power_of_two(-gain); root.width() > wanted; root.refine())
      watch_.poll();
    if (std::optional<SignPiece> piece = try_piece(chart, Rational(root.from()), Rational(root.to()), lower))
      return std::move(*piece);
  }
}

void ExactStage::close(const Rational* lower, std::vector<Piece>& pieces) {
  if (lower != nullptr && ceiling_ == *lower && problem_.minimand().degree() > most_plain_degree) {
    const Reason odd{no_constraint, 0, {}, true};
    if (signs_.polynomial_of(odd, lower).degree() < problem_.minimand().degree()) objective_reason_ = odd;
  }
  for (SignChart& chart : charts_) {
    std::vector<SignPiece> closed;
    std::vector<std::pair<Rational, Rational>> pending{{chart.from, chart.to}};
    while (!pending.empty()) {
      watch_.poll();
      const auto [from, to] = std::move(pending.back());
      pending.pop_back();
      if (std::optional<SignPiece> piece = try_piece(chart, from, to, lower)) {
        closed.push_back(std::move(*piece));
        continue;
      }
      const std::span<SignChart::Point> inside = points_between(chart, from, to);
      if (inside.size() != 1) {
        const Rational cut = clear_cut(chart, from, to);
        pending.insert(pending.end(), {{cut, to}, {from, cut}});
        continue;
      }
      const Bracket& middle = closed.emplace_back(piece_around(chart, inside[0].root, lower)).bracket;
      if (middle.to < to) pending.emplace_back(middle.to, to);
      if (from < middle.from) pending.emplace_back(from, middle.from);
    }
    std::ranges::sort(closed, {}, [](const SignPiece& piece) -> const Rational& { return piece.bracket.from; });
    for (SignPiece& piece : closed) pieces.emplace_back(std::move(piece));
  }
}

}  // namespace atomopt
