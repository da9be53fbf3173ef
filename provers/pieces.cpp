#include "provers/attempts.hpp"

#include "model/expression/pieces.hpp"

namespace atomopt {
namespace {

/// The pieces that tie to the tolerance. But a point that is worse than a limit does not attain the optimum, unless the
/// difference is no more than a spline in doubles jumps at a break.
std::vector<int> best_pieces(const std::vector<Outcome>& parts, const std::vector<Interval>& bounds,
                             const Rational& upper) {
  constexpr long rounding_exponent = -46;
  std::vector<int> best;
  std::optional<Rational> least_limit;
  for (int index = 0; index < count(parts); ++index) {
    if (!bounds[index].lower || bounds[index].lower > upper) continue;
    best.push_back(index);
    if (!parts[index].where.attained)
      least_limit = std::min(least_limit.value_or(parts[index].value), parts[index].value);
  }
  std::erase_if(best, [&](int index) {
    return least_limit && parts[index].where.attained &&
           parts[index].value - *least_limit > abs(*least_limit) * power_of_two(rounding_exponent);
  });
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

Outcome prove_by_pieces(const ExpressionProblem& problem, Outcome (*prove)(const ExpressionProblem&, Request&),
                        Request& request) {
  const Pieces& pieces = *pieces_of(problem);
  std::vector<Outcome> parts;
  std::vector<Interval> bounds;
  std::optional<Minimizers> fall;
  PiecewiseProof proof;
  for (int index = 0; index < count(pieces.functions); ++index) {
    Request own{request.tolerance, request.effort, request.watch};
    Outcome& part = parts.emplace_back(prove(on_piece(problem, index), own));
    if (!fall && part.claim().status == Status::unbounded) fall = part.where;
    const std::optional<Rational>& upper = bounds.emplace_back(part.claim().bounds).upper;
    if (upper) request.so_far.upper = std::min(request.so_far.upper.value_or(*upper), *upper);
    proof.parts.emplace_back(std::make_shared<Proof::Content>(std::move(part.content)));
  }
  Outcome whole{{std::move(proof)}, {}, fall.value_or(Minimizers())};
  if (const std::optional<Rational>& upper = request.so_far.upper; upper && !fall)
    gather_ties(whole, parts, best_pieces(parts, bounds, *upper), pieces.breaks);
  return whole;
}

}  // namespace atomopt
