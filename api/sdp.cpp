// The public call of the semidefinite solver.
#include "api/wording.hpp"

#include <fmt/format.h>

#include <cmath>

#include "model/support/arithmetic.hpp"
#include "sdp/sdpa.hpp"
#include "sdp/solver.hpp"

namespace atomopt {
namespace {

constexpr double huge_growth = 1e7;

/// Rounds x to the digits that will be printed, and adds what that costs to the residual.
void round_x(SdpOutcome& outcome, int digits) {
  const double growth = std::clamp(outcome.x_growth, 1.0, 1e300);
  outcome.x_digits = std::max(17, digits + 3 + static_cast<int>(std::ceil(std::log10(growth))));
  for (Rational& value : outcome.x) value = round_to_digits(value, outcome.x_digits, Rounding::nearest);
  outcome.primal_residual += outcome.x_growth * 5 * std::pow(10.0, -outcome.x_digits);
  if (growth < huge_growth) return;
  outcome.warning = fmt::format(
      "x is huge: the terms x_i F_i are {:.0e} times as large as F_0. The optimum may not be attained, and x needs all "
      "its {} digits",
      growth, outcome.x_digits);
}

}  // namespace

SdpSolution solve_sdp(const SemidefiniteProgram& program, const SdpOptions& options) {
  const StandardArithmetic arithmetic;
  validate(program);
  if (options.digits < 1 || options.digits > 100) throw InputError("the digits must be from 1 to the limit of 100");
  SdpSettings settings{std::pow(10.0, -options.digits)};
  settings.reduce = options.reduce;
  settings.accurate_x = options.digits > 12;
  if (options.digits > SdpOptions().digits) settings.multiprecision_work = SdpSettings::patient_work;
  settings.returns_when_stopped = true;
  settings.confirm_far_out = true;
  Watch watch(options.control);
  SdpOutcome outcome;
  try {
    outcome = solve_program(program, settings, watch);
  } catch (const Stopped& stopped) {
    outcome.stop_reason = stopped.reason;
  }
  if (outcome.status == SdpStatus::undecided && outcome.stop_reason == StopReason::none)
    outcome.stop_reason = StopReason::stalled;
  if (has_value(outcome)) round_x(outcome, options.digits);
  return static_cast<SdpSolution>(std::move(outcome));
}

}  // namespace atomopt
