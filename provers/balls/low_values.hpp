// The values at the lows of a profile, and which of those that tie are the least.
#pragma once

#include "provers/balls/tracer.hpp"

namespace atomopt {

struct LowValue {
  Profile::Low low;
  Rational lower;
  Rational upper;
  /// False where the bounds are those of a point close by, since the low itself has none.
  bool is_enclosed = true;
};

/// The minimand so near a low that it is the limit there, to the tolerance if that can be had.
std::optional<LowValue> value_near(const ScalarProblem& problem, const TracedProfile& profile, const Profile::Low& low,
                                   const Rational& tolerance, Watch& watch);

/// Whether the optimum is attained cannot be left to a tolerance. So this drops the feasible points that more digits
/// show to be worse than a limit, and the limits that they show to be worse than a feasible point. Throws Stopped where
/// no digits that it can afford would show either.
std::vector<Profile::Low> part_points_from_limits(const ScalarProblem& whole, const TracedProfile& traced,
                                                  std::vector<Profile::Low> ties, Watch& watch);

/// Whether the value at a feasible point agrees to parting_bits with the floor of the anchored segments that the
/// profile leaves out. Where minimizers crowd toward an anchor, that tells sin(x^2) from sin(x) (1 - 1 / x), whose
/// peaks only tie.
bool reaches_what_is_left_out(const ScalarProblem& problem, const TracedProfile& profile, const Profile::Low& low,
                              Watch& watch);

}  // namespace atomopt
