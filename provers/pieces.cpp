#include "provers/attempts.hpp"

#include "model/expression/pieces.hpp"

namespace atomopt {
namespace {

/// As log2: the tolerance to which a piece that attains its optimum is held against one that only approaches it.
constexpr long parting_tolerance = -256;

/// The pieces that may hold the optimum.
std::vector<int> best_pieces(const std::vector<Outcome>& parts) {
  std::vector<Interval> bounds;
  std::optional<Rational> least;
  for (const Outcome& part : parts) {
    const std::optional<Rational>& upper = bounds.emplace_back(part.claim().bounds).upper;
    if (upper) least = std::min(least.value_or(*upper), *upper);
  }
  std::vector<int> best;
  for (int index = 0; index < count(parts); ++index) {
    if (bounds[index].lower && bounds[index].lower <= least) best.push_back(index);
  }
  return best;
}

/// Beside a smooth minimizer near a break, the break itself ties. Values agree to the tolerance within about its root.
bool are_one_across(const std::vector<Rational>& breaks, int index, const Rational& left, const Rational& right) {
  constexpr int widths_apart = 30'000;
  return (right - left) * widths_apart < std::min(breaks[index] - breaks[index - 1], breaks[index + 1] - breaks[index]);
}

bool is_better(const Outcome& one, const Outcome& other) {
  return one.where.attained != other.where.attained ? one.where.attained : one.value < other.value;
}

bool lies_inside(const FeasiblePart& level, const Rational& point) {
  // The ends are rounded to 17 digits.
  const Rational blur = std::max(abs(level.from.value()), abs(level.to.value())) * power_of_two(-50);
  return level.from.value() + blur < point && point < level.to.value() - blur;
}

void gather_ties(Outcome& whole, const std::vector<Outcome>& parts, const std::vector<int>& ties,
                 const std::vector<Rational>& breaks) {
  Minimizers& where = whole.where;
  const Outcome* last = nullptr;
  for (const int index : ties) {
    const Outcome& part = parts[index];
    auto first = part.where.points.begin();
    if (last != nullptr && are_one_across(breaks, index, where.points.back(), *first)) {
      if (is_better(part, *last)) where.points.back() = *first;
      ++first;
    }
    if (part.where.attained && !where.intervals.empty() && where.intervals.back().to == part.where.points.front())
      where.intervals.back().to_closed = true;
    where.points.insert(where.points.end(), first, part.where.points.end());
    for (const FeasiblePart& interval : part.where.intervals) append_joined(where.intervals, interval);
    if (last == nullptr || part.value < whole.value) whole.value = part.value;
    where.attained = where.attained || part.where.attained;
    where.has_more = where.has_more || part.where.has_more;
    where.has_isolated_matrix_point = where.has_isolated_matrix_point || part.where.has_isolated_matrix_point;
    last = &part;
  }
  std::erase_if(where.points, [&](const Rational& point) {
    return std::ranges::any_of(where.intervals, [&](const FeasiblePart& level) { return lies_inside(level, point); });
  });
}

}  // namespace

Outcome prove_by_pieces(const ExpressionProblem& problem, Prove prove, Request& request) {
  const Pieces& pieces = *pieces_of(problem);
  const auto prove_part = [&](int index, const Rational& tolerance) {
    Request own{tolerance, request.effort, request.watch};
    own.needs_places = request.needs_places;
    own.may_drop_bounds = false;
    Outcome part = prove(on_piece(problem, index), own);
    if (const std::optional<Rational> upper = part.claim().bounds.upper)
      request.so_far.upper = std::min(request.so_far.upper.value_or(*upper), *upper);
    return part;
  };
  std::vector<Outcome> parts;
  parts.reserve(pieces.functions.size());
  for (int index = 0; index < count(pieces.functions); ++index) parts.push_back(prove_part(index, request.tolerance));
  Outcome whole;
  const auto fall =
      std::ranges::find(parts, Status::unbounded, [](const Outcome& part) { return part.claim().status; });
  if (fall != parts.end()) {
    whole.where = fall->where;
  } else {
    const std::vector<int> ties = best_pieces(parts);
    const auto attains = [&](int index) { return parts[index].where.attained; };
    if (request.needs_places && std::ranges::any_of(ties, attains) && !std::ranges::all_of(ties, attains)) {
      for (const int index : ties)
        parts[index] = prove_part(index, std::min(request.tolerance, power_of_two(parting_tolerance)));
    }
    gather_ties(whole, parts, best_pieces(parts), pieces.breaks);
  }
  PiecewiseProof proof;
  for (Outcome& part : parts) proof.parts.emplace_back(std::make_shared<Proof::Content>(std::move(part.content)));
  whole.content.proof = std::move(proof);
  return whole;
}

}  // namespace atomopt
