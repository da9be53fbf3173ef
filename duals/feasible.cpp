#include "duals/feasible.hpp"

#include "duals/cover/sign_chart.hpp"

namespace atomopt {

std::vector<FeasiblePart> feasible_parts(const Problem& problem, Watch& watch) {
  watch.enter("isolating the boundary");
  SignChecker signs(problem, watch);
  const std::vector<Condition> conditions = conditions_of(problem, signs);
  Rational reach = 1;
  for (const Condition& condition : conditions) reach = std::max(reach, root_bound(condition.polynomial));
  SignChart chart(conditions, Condition(), -reach, reach, watch);

  std::vector<int> ends;
  std::vector<Rational> positions;
  for (int k = 0; k < count(chart.points); ++k) {
    const bool fails_at = chart.points[k].violated.has_value();
    if (chart.gaps[k].violated.has_value() == fails_at && chart.gaps[k + 1].violated.has_value() == fails_at) continue;
    ends.push_back(k);
    positions.push_back(chart.position(k, watch));
  }
  // Two digits to spare, so that a report can round again.
  const std::vector<int> digits = digits_to_differ(positions, 15);

  std::vector<FeasiblePart> parts;
  if (!chart.gaps.front().violated) parts.emplace_back();
  for (int end = 0; end < count(ends); ++end) {
    const bool before = !chart.gaps[ends[end]].violated;
    const bool at = !chart.points[ends[end]].violated;
    const bool after = !chart.gaps[ends[end] + 1].violated;
    const Rational position = round_to_digits(positions[end], digits[end] + 2, Rounding::nearest);
    if (before) {
      parts.back().to = position;
      parts.back().to_closed = at;
    }
    if (after) parts.push_back({position, std::nullopt, at});
    if (!before && !after) parts.push_back({position, position, true, true, true});
  }
  return parts;
}

}  // namespace atomopt
