// From the route's outcome to a Solution, for callers that already hold a watch.
#pragma once

#include "provers/outcome.hpp"

namespace atomopt {

/// With the default method and form of proof. It ignores the control in the options.
Solution solve_by_route(const Problem& problem, const SolveOptions& options, Watch& watch);
Solution solve_by_route(const ExpressionProblem& problem, const SolveOptions& options, Watch& watch);

/// prove(request, solution) gives a checked outcome, or throws. What stops it is noted in the solution.
Solution solution_from(const std::function<Outcome(Request&, Solution&)>& prove, Sense sense,
                       const SolveOptions& options, Watch& watch);

/// Inside a handler: why the work has no answer. Anything that is no failure of the work is thrown on.
Stopped cause_of_failure();

/// Refuses a tolerance that is not positive, or that needs more digits than a number may have.
void require_tolerance(const Rational& tolerance);

}  // namespace atomopt
