// The public call of the semidefinite solver.
#include <cmath>

#include "model/arithmetic.hpp"
#include "sdp/sdpa.hpp"
#include "sdp/solver.hpp"

namespace atomopt {

SdpSolution solve_sdp(const SemidefiniteProgram& program, const SdpOptions& options) {
  const StandardArithmetic arithmetic;
  validate(program);
  if (options.digits < 1 || options.digits > 100) throw InputError("the digits must be from 1 to the limit of 100");
  SdpSettings settings{std::pow(10.0, -options.digits)};
  settings.reduce = options.reduce;
  settings.accurate_x = options.digits > 12;
  if (options.digits > SdpOptions().digits) settings.multiprecision_work = SdpSettings::patient_work;
  Watch watch(options.control);
  SdpSolution solution;
  try {
    solution = static_cast<SdpSolution>(solve_program(program, settings, watch));
    if (solution.status == SdpStatus::undecided) solution.stop_reason = StopReason::stalled;
  } catch (const Stopped& stopped) {
    solution.stop_reason = stopped.reason;
  }
  return solution;
}

}  // namespace atomopt
