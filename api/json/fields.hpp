// The parts that several JSON objects share.
#pragma once

#include <atomopt/json.hpp>

#include "text/json.hpp"

namespace atomopt {

void add_fields(json::Object& object, const Solution& solution);
/// Without the matrices.
json::Object dual_fields(const DualResult& dual, int digits);
json::Raw atoms_json(const std::vector<Atom>& atoms);
/// Adds nothing if the call ran to its end.
void add_stop_reason(json::Object& object, StopReason reason);

}  // namespace atomopt
