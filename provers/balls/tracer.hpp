// An estimate of the profile of any problem on some windows, from the signs of its constraints and of its slope.
#pragma once

#include "model/problem/profile.hpp"
#include "model/problem/scalar_problem.hpp"
#include "provers/balls/cutting.hpp"

namespace atomopt {

struct TraceOptions {
  /// Parts where the minimand lies above this count as infeasible, as does all outside the windows.
  std::optional<Rational> level = {};
  Rational tolerance = Rational(1, 1000000000);
  /// As log2 of a relative width: where a segment becomes a point, however much the minimand varies on it.
  long last_width = -200;
  /// If given, the work ends after this many segments, and leaves out what it has not resolved. Anchors then come last.
  std::optional<int> most_segments = {};
};

struct TracedProfile : Profile {
  /// For each point, itself or a tiny segment around it.
  Segments extents;
  /// For each point, the exact place in its extent that is not feasible or has a jump, if one is known.
  std::vector<std::optional<Place>> holes;
  /// For the points with a jump at no exact place: a node that has its root there, and its sign on the right.
  std::map<int, Assumption> jumps;
  /// These count as infeasible.
  Segments left_out;
};

/// The windows must be ascending. Throws Stopped if some place cannot be resolved.
TracedProfile trace(const ScalarProblem& problem, const Segments& windows, const TraceOptions& options, Watch& watch);

}  // namespace atomopt
