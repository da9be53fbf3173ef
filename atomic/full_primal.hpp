// The atom-space primal at a chosen order, followed along a path of falling barrier weights.
#pragma once

#include <atomopt/relaxation.hpp>

#include "model/polynomial/frame.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// A lighter atom is only what the barrier keeps from vanishing.
inline constexpr double heavy_weight = 1e-3;

/// Moves result.order + 1 atoms, starting inside the frame. If it is stopped, the result holds the last barrier's
/// atoms.
void run_full_primal(const Problem& problem, const Frame& frame, bool trace, AtomsResult& result, Watch& watch);

}  // namespace atomopt
