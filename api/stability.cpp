// has_stable_model.
#include "duals/storage/stability.hpp"

#include <atomopt/transfer.hpp>

#include "model/support/arithmetic.hpp"

namespace atomopt {

std::optional<bool> has_stable_model(const ExpressionProblem& problem, const Control& control) {
  if (problem.response() == nullptr) return std::nullopt;
  const StandardArithmetic arithmetic;
  Watch watch(control);
  try {
    const Watch::Scope scope(watch);
    watch.enter("deciding stability");
    return proven_stability(problem.response()->system, watch);
  } catch (const Stopped& /*and_so_nothing*/) {
  } catch (const InputError& /*past_a_limit*/) {
  }
  return std::nullopt;
}

}  // namespace atomopt
