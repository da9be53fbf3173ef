// The set of points that meet the constraints.
#include "model/problem/problem_parts.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/miscalculation.hpp"
#include "provers/route.hpp"

namespace atomopt {

FeasibleSet feasible_set(const Problem& problem, const FeasibleOptions& options) {
  return feasible_set(as_expressions(problem), options);
}

FeasibleSet feasible_set(const ExpressionProblem& problem, const FeasibleOptions& options) {
  const StandardArithmetic arithmetic;
  Watch watch(options.control);
  try {
    const Watch::Scope scope(watch);
    return {true, find_feasible_set(problem, watch)};
  } catch (const Stopped& stopped) {
    return {false, {}, stopped.reason, stopped.message};
  } catch (const Miscalculation& fault) {
    return {false, {}, StopReason::proof_rejected, fault.what()};
  }
}

}  // namespace atomopt
