// The profile of a rational problem, from one pass over the roots that matter, left to right.
#pragma once

#include "model/problem/fraction_parts.hpp"
#include "model/problem/profile.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {

struct ExactProfile : Profile {
  /// The fractions belong to `parts`.
  ExactProfile(FractionParts& parts, Watch& watch);

  /// One for each point. Their intervals are disjoint.
  std::vector<RealRoot> roots;
  /// The minimand at each feasible point, and on each feasible gap.
  std::vector<const Fraction*> at_points;
  std::vector<const Fraction*> on_gaps;
};

}  // namespace atomopt
