// Whether a function with branches jumps at a point.
#pragma once

#include "model/enclosure/balls/evaluator.hpp"

namespace atomopt {

/// The sign of the node's limit from one side less its value at the point. Nothing if that is not shown.
std::optional<int> step_beside(const Tape& tape, int node, const Place& point, int side, Watch& watch);

}  // namespace atomopt
