// The JSON of atoms, dual and export.
#include "api/json/fields.hpp"
#include "model/numbers/numbers.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {

json::Raw atoms_json(const std::vector<Atom>& atoms) {
  return json::list(atoms, [](const Atom& atom) {
    return json::Object().add("position", atom.position).add("weight", atom.weight).raw();
  });
}

json::Object dual_fields(const DualResult& dual, int digits) {
  json::Object object;
  object.add("status", to_string(dual.status))
      .add("order", dual.order)
      .add("localizing", dual.localizing)
      .add("reduced", dual.reduced);
  const std::string gap = digits > 15 ? to_decimal(dual.rational_gap, digits) : json::of(dual.rational_gap);
  return object.add("gap", json::Raw{dual.status == DualStatus::solved ? gap : "null"});
}

std::string to_json(const AtomsResult& result, bool trace) {
  const StandardArithmetic arithmetic;
  json::Object object;
  object.add("value", result.value).add("atoms", atoms_json(result.atoms)).add("iterations", result.iterations);
  object.add("order", result.order).add("converged", result.converged);
  if (trace) {
    object.add("trace", json::list(result.trace, [](const AtomsResult::Step& step) {
                 return json::Object()
                     .add("barrier", step.barrier)
                     .add("value", step.value)
                     .add("atoms", atoms_json(step.atoms))
                     .raw();
               }));
  }
  add_stop_reason(object, result.stop_reason);
  return object.text();
}

std::string to_json(const DualResult& result, int digits) {
  const StandardArithmetic arithmetic;
  json::Object object = dual_fields(result, digits);
  add_stop_reason(object, result.stop_reason);
  return object.add("F", result.f).add("Z", result.z).add("A", result.a).add("b", result.b).text();
}

std::string to_json(const std::vector<DualResult>& scan, int digits) {
  const StandardArithmetic arithmetic;
  const auto entry = [&](const DualResult& dual) { return dual_fields(dual, digits).raw(); };
  return json::Object().add("scan", json::list(scan, entry)).text();
}

std::string to_json(const ExportedRelaxation& result) {
  const StandardArithmetic arithmetic;
  json::Object object;
  object.add("order", result.order)
      .add("variables", count(result.program.cost))
      .add("blocks", result.program.block_sizes);
  return object.add("offset", result.offset).add("scale", result.scale).add("description", result.description).text();
}

}  // namespace atomopt
