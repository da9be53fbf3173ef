// The public call for the atom-space primal alone.
#include "atomic/full_primal.hpp"
#include "duals/point/natural_frame.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {

AtomsResult find_atoms(const Problem& problem, const AtomsOptions& options) {
  const StandardArithmetic arithmetic;
  AtomsResult result;
  result.order = chosen_order(options.order, least_order(problem), 0);
  Watch watch(options.control);
  try {
    run_full_primal(problem, natural_frame(problem, watch), options.trace, result, watch);
    if (!result.converged) result.stop_reason = StopReason::stalled;
  } catch (const Stopped& stopped) {
    result.converged = false;
    result.stop_reason = stopped.reason;
  }
  return result;
}

}  // namespace atomopt
