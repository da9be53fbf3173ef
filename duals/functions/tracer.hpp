// The profile of any problem on some windows, from the signs of its constraints and of its slope.
#pragma once

#include "duals/functions/cutting.hpp"
#include "duals/profile.hpp"
#include "model/expression/scalar_problem.hpp"

namespace atomopt {

struct TraceOptions {
  bool with_slopes = false;
  /// Parts where the minimand lies above this count as infeasible, as does all outside the windows.
  std::optional<Rational> level = {};
  Rational tolerance = Rational(1, 1000000000);
};

struct TracedProfile : Profile {
  /// For each point, itself or a tiny segment around it.
  Segments extents;
};

/// The windows must be ascending. Throws Stopped if some place cannot be resolved.
TracedProfile trace(ScalarProblem problem, const Segments& windows, const TraceOptions& options, Watch& watch);

}  // namespace atomopt
