#include "api/json/solution.hpp"

#include "model/arithmetic.hpp"

namespace atomopt {

void add_fields(json::Object& object, const Solution& solution) {
  object.add("status", to_string(solution.status));
  if (solution.status == Status::undecided) object.add("reason", solution.reason);
  if (solution.effort.fallbacks > 0) object.add("fallbacks", solution.effort.fallbacks);
  if (solution.status == Status::infeasible || solution.status == Status::unbounded) return;
  object.add_text("lower", solution.lower).add_text("upper", solution.upper);
  if (solution.rational_points.empty()) return;
  object.add("value", solution.rational_value)
      .add("points", json::distinct(solution.rational_points))
      .add("attained", solution.attained);
  if (solution.isolated_matrix_point) object.add("isolated_matrix_point", true);
  if (!solution.identity.empty()) object.add("identity", solution.identity);
}

std::string to_json(const Solution& solution) {
  const StandardArithmetic arithmetic;
  json::Object object;
  add_fields(object, solution);
  return object.raw().text;
}

}  // namespace atomopt
