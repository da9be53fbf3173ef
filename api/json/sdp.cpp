// The JSON of sdp and reduce.
#include "api/json/fields.hpp"
#include "api/wording.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {

std::string to_json(const SdpSolution& result, int digits) {
  const StandardArithmetic arithmetic;
  const auto number = [&](const Rational& value) {
    return json::Raw{to_decimal(value, std::max({17, digits + 3, result.x_digits}))};
  };
  const auto if_known = [&](const Rational& value) { return has_value(result) ? number(value) : json::Raw{"null"}; };
  const auto if_measured = [&](double value) { return result.dual.empty() ? std::nullopt : std::optional(value); };
  json::Object object;
  object.add("status", to_string(result.status)).add("value", if_known(result.value));
  object.add("dual_value", if_known(result.dual_value)).add("x", json::list(result.x, number));
  object.add("primal_residual", if_measured(result.primal_residual))
      .add("dual_residual", if_measured(result.dual_residual));
  object.add("gap", if_measured(result.gap))
      .add("iterations", result.iterations)
      .add("working_digits", result.working_digits);
  object.add_text("warning", result.warning);
  add_stop_reason(object, result.stop_reason);
  return object.text();
}

std::string to_json(const Reduction& result) {
  const StandardArithmetic arithmetic;
  json::Object object;
  object.add("blocks", result.blocks).add("written_blocks", result.program.block_sizes);
  return object.add("residual", result.residual).text();
}

}  // namespace atomopt
