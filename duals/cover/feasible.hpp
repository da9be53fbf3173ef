// The feasible set, from the exact signs of the constraints.
#pragma once

#include <atomopt/solve.hpp>

#include "model/support/watch.hpp"

namespace atomopt {

std::vector<FeasiblePart> feasible_parts(const Problem& whole, Watch& watch);

/// Whether the exact feasible set takes no more than a few seconds.
bool has_cheap_boundary(const Problem& problem);

}  // namespace atomopt
