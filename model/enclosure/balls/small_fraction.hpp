// The exact range of a small fraction without poles, from its turns. A series of a sharp resonance needs tiny segments.
#pragma once

#include "model/enclosure/balls/bounds.hpp"
#include "model/expression/tape.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// Nothing for any other node, and on a point or a ray.
std::optional<Bounds> small_fraction_range(const Tape& tape, int node, const Segment& segment, Watch& watch);

}  // namespace atomopt
