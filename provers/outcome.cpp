#include "provers/outcome.hpp"

#include "model/support/miscalculation.hpp"

namespace atomopt {

Minimizers::Minimizers(const Profile& profile, const std::vector<Profile::Low>& lows) {
  // The set of minimizers, as if it were a feasible set.
  Profile level{profile.points, std::vector<Profile::Gap>(profile.gaps.size())};
  for (Profile::Point& point : level.points) point.feasible = false;
  for (const Profile::Low& low : lows) {
    if (low.side == 0) level.points[low.point].feasible = attained = true;
    for (const int side : {-1, 1}) {
      const int gap = Profile::Low{low.point, side}.gap();
      const bool is_joined = low.side == 0 ? profile.points[low.point].step(side) == 0 : side == low.side;
      if (is_joined && profile.gaps[gap].feasible && profile.gaps[gap].slope == 0) level.gaps[gap].feasible = true;
    }
  }
  for (const Profile::Low& low : lows) {
    if (!profile.is_finite(low)) {
      if (!level.gaps[low.gap()].feasible) directions.push_back(-low.side);
      continue;
    }
    const bool is_inside = low.side == 0 && level.gaps[low.point].feasible && level.gaps[low.point + 1].feasible;
    const Rational& position = profile.points[low.point].position;
    if (!is_inside && (points.empty() || points.back() != position)) points.push_back(position);
  }
  intervals = level.feasible_parts();
  std::erase_if(intervals, [](const FeasiblePart& part) { return part.is_point; });
  if (intervals.empty() || (attained && !points.empty())) return;
  // No end of an interval is feasible, so a point inside stands for it.
  const auto& [from, to] = std::pair(intervals.front().from, intervals.front().to);
  Rational inside = 0;
  if (from) inside = to ? short_midpoint(*from, *to) : *from + abs(*from) + 1;
  if (to && !from) inside = *to - abs(*to) - 1;
  points.insert(std::ranges::lower_bound(points, inside), inside);
  attained = true;
}

void Request::note(const Claim& claim) {
  so_far = claim.bounds;
  if (!agreed) {
    agreed = claim;
    return;
  }
  confirm(claim.status == agreed->status, "the status");
  Interval& common = agreed->bounds;
  common = {std::max(common.lower, claim.bounds.lower), std::min(common.upper, claim.bounds.upper)};
  confirm(common.lower <= common.upper, "the optimum");
}

void Request::check(const Claim& claim, const std::function<void()>& verify) {
  const double start = watch.seconds();
  note(claim);
  watch.enter("checking the proof");
  verify();
  effort.check_seconds += watch.seconds() - start;
}

}  // namespace atomopt
