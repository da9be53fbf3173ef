// One line of a batch: a JSON object with an id and a problem.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// Sets `id` to the line's id as JSON text as soon as it is read, so that an error can carry it.
Problem parse_batch_line(std::string_view line, std::string& id);

}  // namespace atomopt
