// The public calls for the feasible set.
#include "duals/feasible.hpp"
#include "duals/expression_prover.hpp"
#include "model/arithmetic.hpp"
#include "model/control/spectral.hpp"

namespace atomopt {
namespace {

template <class FindParts>
FeasibleSet set_from(const FeasibleOptions& options, FindParts find_parts) {
  const StandardArithmetic arithmetic;
  Watch watch(options.control);
  try {
    return {true, find_parts(watch)};
  } catch (const Stopped& stopped) {
    return {false, {}, stopped.reason, stopped.message};
  }
}

}  // namespace

FeasibleSet feasible_set(const Problem& problem, const FeasibleOptions& options) {
  return set_from(options, [&](Watch& watch) { return feasible_parts(problem, watch); });
}

FeasibleSet feasible_set(const ExpressionProblem& problem, const FeasibleOptions& options) {
  if (has_spectral_objective(problem)) return feasible_set(spectral_domain(problem), options);
  if (const std::optional<Problem> polynomial = problem.polynomial()) return feasible_set(*polynomial, options);
  return set_from(options, [&](Watch& watch) { return feasible_parts(ScalarProblem(problem, watch), watch); });
}

}  // namespace atomopt
