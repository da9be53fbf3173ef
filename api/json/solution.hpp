// The fields of solve's JSON object, which batch and certify share.
#pragma once

#include <atomopt/solve.hpp>

#include "model/text/json.hpp"

namespace atomopt {

void add_fields(json::Object& object, const Solution& solution);

}  // namespace atomopt
