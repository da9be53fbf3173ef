// The reports of sdp and reduce.
#include "api/report/page.hpp"
#include "api/wording.hpp"
#include "model/support/watch.hpp"
#include "text/json.hpp"

namespace atomopt {

std::string report(const SemidefiniteProgram& program, const SdpSolution& result, int digits) {
  Page page;
  page.print("{} variables, {} blocks\n{} (an estimate), after {} iterations with {} digits\n", program.cost.size(),
             program.block_sizes.size(), to_string(result.status), result.iterations, result.working_digits);
  if (has_value(result)) {
    std::vector<std::string> x;
    x.reserve(result.x.size());
    for (const Rational& value : result.x) x.push_back(to_decimal(value, std::max(digits, result.x_digits)));
    page.print("  value {}\n  x = {}\n  residuals: primal {:.1e}, dual {:.1e}, gap {:.1e}\n",
               to_decimal(result.value, digits + 1), joined(x, ", ", 8), result.primal_residual, result.dual_residual,
               result.gap);
  }
  if (!result.warning.empty()) page.print("Warning: {}.\n", result.warning);
  if (is_interruption(result.stop_reason)) page.print("The solver was stopped before it was done.\n");
  if (result.stop_reason == StopReason::stalled)
    page.print("Try fewer --digits, or more: above 7 the solver raises its precision whatever that costs.\n");
  return page.text();
}

std::string report(const Reduction& result) {
  Page page;
  page.print("blocks found: {}\nblocks written, with copies kept once: {}\nresidual: {:.1e}\n", json::of(result.blocks),
             json::of(result.program.block_sizes), result.residual);
  return page.text();
}

}  // namespace atomopt
