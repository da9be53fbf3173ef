// The JSON of design.
#include <atomopt/design.hpp>

#include "api/json/fields.hpp"
#include "model/numbers/sparse_matrix.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {
namespace {

/// Names are the user's text, and so need escapes.
json::Raw by_name(const std::vector<Unknowns>& all, const std::vector<Rational>& values) {
  std::string text;
  for (const Unknowns& own : all) {
    const auto row = [&](int i) {
      return json::list(indices_below(own.columns), [&](int j) { return own.text_of(values[own.index(i, j)]); });
    };
    const std::string entries = own.shape == Unknowns::Shape::number ? json::of(own.text_of(values[own.first]))
                                : own.shape == Unknowns::Shape::list ? row(0).text
                                                                     : json::list(indices_below(own.rows), row).text;
    text += (text.empty() ? "" : ", ") + json::of(own.name) + ": " + entries;
  }
  return {"{" + text + "}"};
}

json::Raw design_atom_json(const DesignAtom& atom) {
  json::Object object;
  object.add("constraint", atom.constraint).add("position", atom.position).add("weight", atom.weight);
  return (atom.vector.size() > 1 ? object.add("vector", atom.vector) : object.add("sign", atom.vector[0].sign())).raw();
}

}  // namespace

std::string to_json(const Design& result) {
  const StandardArithmetic arithmetic;
  json::Object object;
  object.add("status", to_string(result.status));
  if (!result.reason.empty()) object.add("reason", result.reason);
  add_stop_reason(object, result.stop_reason);
  const bool has_bounds = result.status != DesignStatus::infeasible && result.status != DesignStatus::unbounded;
  if (has_bounds) object.add_text("lower", result.lower).add_text("upper", result.upper);
  if (has_bounds && !result.values.empty()) object.add("value", result.value);
  if (!result.values.empty()) object.add("unknowns", by_name(result.unknowns, result.values));
  if (result.estimated_values) object.add("estimated_unknowns", true);
  if (!result.direction.empty()) object.add("direction", by_name(result.unknowns, result.direction));
  return object.add("atoms", json::list(result.atoms, design_atom_json)).text();
}

}  // namespace atomopt
