// The public calls for the feasible set.
#include "duals/cover/feasible.hpp"
#include "duals/cover/profile.hpp"
#include "model/expression/pieces.hpp"
#include "model/problem/multivariate.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/miscalculation.hpp"
#include "model/systems/spectral.hpp"
#include "provers/as_written.hpp"
#include "provers/expression_prover.hpp"

namespace atomopt {
namespace {

template <class FindParts>
FeasibleSet set_from(const FeasibleOptions& options, FindParts find_parts) {
  const StandardArithmetic arithmetic;
  Watch watch(options.control);
  try {
    const Watch::Scope scope(watch);
    return {true, find_parts(watch)};
  } catch (const Stopped& stopped) {
    return {false, {}, stopped.reason, stopped.message};
  } catch (const Miscalculation& fault) {
    return {false, {}, StopReason::proof_rejected, fault.what()};
  }
}

std::vector<FeasiblePart> parts_of(const Problem& problem, Watch& watch) {
  // Below this, exact signs are as fast.
  constexpr int least_traced_degree = 200;
  const Problem constraints = with_minimand(problem, Polynomial::variable());
  if (highest_degree(constraints) >= least_traced_degree && is_better_as_written(constraints)) {
    try {
      return traced_parts({as_expressions(constraints), watch, Powers::kept}, watch);
    } catch (const Stopped& stopped) {
      if (is_interruption(stopped.reason)) throw;
    }
  }
  return feasible_parts(problem, watch);
}

std::vector<FeasiblePart> parts_of(const ExpressionProblem& problem, Watch& watch) {
  if (const Pieces* pieces = pieces_of(problem)) {
    std::vector<FeasiblePart> parts;
    for (int index = 0; index < count(pieces->functions); ++index) {
      for (const FeasiblePart& part : parts_of(on_piece(problem, index), watch)) append_joined(parts, part);
    }
    return parts;
  }
  if (has_spectral_objective(problem)) return parts_of(spectral_domain(problem), watch);
  if (const std::optional<Problem> polynomial = problem.polynomial()) return parts_of(*polynomial, watch);
  return feasible_parts(ScalarProblem(problem, watch), watch);
}

}  // namespace

FeasibleSet feasible_set(const Problem& problem, const FeasibleOptions& options) {
  return set_from(options, [&](Watch& watch) { return parts_of(problem, watch); });
}

FeasibleSet feasible_set(const ExpressionProblem& problem, const FeasibleOptions& options) {
  return set_from(options, [&](Watch& watch) { return parts_of(problem, watch); });
}

}  // namespace atomopt
