#include "model/problem/profile.hpp"

#include <algorithm>

namespace atomopt {

std::vector<Profile::Low> Profile::lows() const {
  std::vector<Low> found;
  if (gaps.front().feasible && gaps.front().slope >= 0) found.push_back({-1, 1});
  for (int k = 0; k < count(points); ++k) {
    const Point& point = points[k];
    const auto falls_from = [&](int side) { return side * gaps[Low{k, side}.gap()].slope >= 0; };
    const auto is_higher = [&](int side) {
      return !gaps[Low{k, side}.gap()].feasible || point.step(side) > 0 || (point.step(side) == 0 && falls_from(side));
    };
    for (const int side : {-1, 0, 1}) {
      const bool is_low = side == 0 ? point.feasible && is_higher(-1) && is_higher(1)
                                    : gaps[Low{k, side}.gap()].feasible && falls_from(side) &&
                                          (!point.feasible || point.step(side) < 0);
      if (is_low) found.push_back({k, side});
    }
  }
  if (gaps.back().feasible && gaps.back().slope <= 0) found.push_back({count(points), -1});
  return found;
}

bool Profile::falls_past(const Low& low) const {
  if (low.side == 0 || !is_finite(low)) return false;
  const Gap& beyond = gaps[Low{low.point, -low.side}.gap()];
  return beyond.feasible && beyond.slope == low.side;
}

std::vector<FeasiblePart> Profile::feasible_parts() const {
  std::vector<int> ends;
  std::vector<Rational> positions;
  for (int k = 0; k < count(points); ++k) {
    if (gaps[k].feasible == points[k].feasible && gaps[k + 1].feasible == points[k].feasible) continue;
    ends.push_back(k);
    positions.push_back(points[k].position);
  }
  // Two digits to spare, so that a report can round again.
  const std::vector<int> digits = digits_to_differ(positions, 15);

  std::vector<FeasiblePart> parts;
  if (gaps.front().feasible) parts.emplace_back();
  for (int end = 0; end < count(ends); ++end) {
    const bool before = gaps[ends[end]].feasible;
    const bool at = points[ends[end]].feasible;
    const bool after = gaps[ends[end] + 1].feasible;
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

void append_joined(std::vector<FeasiblePart>& parts, const FeasiblePart& next) {
  if (parts.empty() || parts.back().to != next.from || (!parts.back().to_closed && !next.from_closed))
    return parts.push_back(next);
  parts.back() = {parts.back().from, next.to, parts.back().from_closed, next.to_closed};
}

}  // namespace atomopt
