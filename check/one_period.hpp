// Cuts lists that reach over more than a period down to the one that is listed.
#pragma once

#include "check/chart.hpp"
#include "check/periods.hpp"

namespace atomopt {

inline Period::Of repeating_in(Topic topic) {
  return topic == Topic::feasible ? Period::Of::feasibility : Period::Of::values;
}

/// The period with a margin, in which its ends are points like any other.
Extent window_around(const Period& period);
/// Nothing if the period lies so far out, or holds so many turns, that it cannot be listed.
std::optional<Period> if_listable(std::optional<Period> period);

/// Ends that are this near, relative to their size, to an end of the period count as lying there.
inline constexpr long seam_bits = 34;

/// Of a point at the start and its image at the end, the first stays. Each list must be ascending.
void keep_one_period(std::vector<ListedPoint>& points, const Period& period);
/// An interval is cut at the ends of the period, unless it fills the line or the ray.
void keep_one_period(std::vector<FeasiblePart>& parts, const Period& period);
void keep_one_period(Lists& lists, const Period& period);

}  // namespace atomopt
