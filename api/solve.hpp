// solve for callers that already hold a watch.
#pragma once

#include <atomopt/solve.hpp>

#include "model/watch.hpp"

namespace atomopt {

/// Ignores the control in the options.
Solution solve(const Problem& problem, const SolveOptions& options, Watch& watch);

/// Refuses a tolerance that is not positive, or that needs more digits than a number may have.
void require_tolerance(const Rational& tolerance);

}  // namespace atomopt
