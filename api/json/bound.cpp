// The JSON of bound.
#include "api/json/fields.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {

std::string to_json(const MultivariateProblem& problem, const BoundResult& result) {
  const StandardArithmetic arithmetic;
  json::Object object;
  object.add("status", to_string(result.status)).add("bound", result.bound).add("proven", result.proven);
  object.add("multipliers", result.multipliers)
      .add("value", result.value)
      .add("point", result.point)
      .add("points", result.points)
      .add("variables", problem.names());
  object.add("gap", result.gap).add("exact", result.exact).add("squares", result.squares).add("added", result.added);
  object.add("steps", json::list(result.steps, [](const BoundResult::Step& step) {
               json::Object entry;
               entry.add("name", step.name).add("redundant", step.redundant).add("dependent", step.dependent);
               return entry.add("bound", step.bound).add("gain", step.gain).raw();
             }));
  object.add("skipped", result.skipped).add_text("reason", result.reason);
  add_stop_reason(object, result.stop_reason);
  return object.text();
}

std::string to_json(const MultivariateProblem& problem, const MultivariateAtomsResult& result, bool trace) {
  const StandardArithmetic arithmetic;
  const auto atom = [](const MultivariateAtom& each) {
    return json::Object().add("position", each.position).add("weight", each.weight).raw();
  };
  json::Object object;
  object.add("value", result.atoms.empty() ? std::nullopt : std::optional(result.value))
      .add("atoms", json::list(result.atoms, atom));
  object.add("variables", problem.names())
      .add("iterations", result.iterations)
      .add("order", result.order)
      .add("converged", result.converged);
  if (trace) {
    object.add("trace", json::list(result.trace, [&](const MultivariateAtomsResult::Step& step) {
                 return json::Object().add("value", step.value).add("atoms", json::list(step.atoms, atom)).raw();
               }));
  }
  add_stop_reason(object, result.stop_reason);
  return object.text();
}

}  // namespace atomopt
