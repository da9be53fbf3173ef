// The JSON of bound.
#include "api/json/fields.hpp"
#include "model/arithmetic.hpp"

namespace atomopt {

std::string to_json(const MultivariateProblem& problem, const BoundResult& result) {
  const StandardArithmetic arithmetic;
  json::Object object;
  object.add("status", to_string(result.status)).add("bound", result.bound).add("proven", result.proven);
  object.add("multipliers", result.multipliers)
      .add("value", result.value)
      .add("point", result.point)
      .add("variables", problem.names());
  object.add("gap", result.gap).add("exact", result.exact).add("squares", result.squares).add("added", result.added);
  object.add("steps", json::list(result.steps, [](const BoundResult::Step& step) {
               json::Object entry;
               entry.add("name", step.name).add("redundant", step.redundant).add("dependent", step.dependent);
               return entry.add("bound", step.bound).add("gain", step.gain).raw();
             }));
  object.add_text("reason", result.reason);
  add_stop_reason(object, result.stop_reason);
  return object.text();
}

}  // namespace atomopt
