#include "duals/cover/exact_stage.hpp"

#include <algorithm>

#include "model/taylor/taylor_model.hpp"

namespace atomopt {
namespace {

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
    : problem_(problem), signs_(signs), watch_(watch), conditions_(conditions_of(problem, signs)) {
  const Condition slope = slope_of(problem);
  for (const Region& region : findings.open) {
    SignChart& chart = charts_.emplace_back(conditions_, slope, region.from, region.to, watch);
    for (int index = 0; index < count(chart.points); ++index) {
      if (!chart.is_local_minimizer(index)) continue;
      const Candidate& candidate = findings.candidates.emplace_back(enclose(chart, index, tolerance));
      if (!ceiling_ || candidate.upper < *ceiling_) {
        ceiling_ = candidate.upper;
        best_ = {count(charts_) - 1, index};
      }
    }
  }
}

Candidate ExactStage::enclose(SignChart& chart, int index, const Rational& tolerance) {
  SignChart::Point& point = chart.points[index];
  const Polynomial& objective = problem_.minimand();
  const auto is_matrix = [&](int zero) {
    return problem_.constraints()[conditions_[zero].reason.constraint].matrix.size() > 1;
  };
  Candidate candidate{
      0, 0, 0, !point.violated,
      chart.gaps[index].violated && chart.gaps[index + 1].violated && std::ranges::any_of(point.zeros, is_matrix)};
  const bool is_zero = point.root.is_root_of(objective);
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
    if (candidate.upper - candidate.lower <= tolerance * std::min(abs(candidate.lower), abs(candidate.upper)))
      return candidate;
  }
  candidate.lower = candidate.upper = objective(*root.exact_value());
  return candidate;
}

Bracket ExactStage::witness(const Rational& upper) {
  RealRoot root = charts_[best_.first].points[best_.second].root;
  const Polynomial excess = problem_.minimand() - upper;
  root.adapt_to(excess);
  for (const Condition& condition : conditions_) root.adapt_to(condition.polynomial);
  for (;; root.refine()) {
    watch_.poll();
    for (const Rational& point : {root.exact_value().value_or(root.from()), root.from(), root.to()}) {
      if (sign_at(excess, point) <= 0 && !first_violated(conditions_, point)) return {point, point};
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
  if (at_start) piece.reasons.push_back(reason_for(at_start));
  if (lower != nullptr) piece.reasons.emplace_back();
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

void ExactStage::close(const Rational* lower, std::vector<Piece>& pieces) {
  for (SignChart& chart : charts_) {
    std::vector<std::pair<Rational, Rational>> pending{{chart.from, chart.to}};
    while (!pending.empty()) {
      watch_.poll();
      const auto [from, to] = std::move(pending.back());
      pending.pop_back();
      if (std::optional<SignPiece> piece = try_piece(chart, from, to, lower)) {
        pieces.emplace_back(std::move(*piece));
        continue;
      }
      const Rational cut = clear_cut(chart, from, to);
      pending.emplace_back(cut, to);
      pending.emplace_back(from, cut);
    }
  }
}

}  // namespace atomopt
