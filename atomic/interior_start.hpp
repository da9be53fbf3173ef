// A start for the dual simplex method where its own path leads through bases that doubles cannot hold.
#pragma once

#include "atomic/dual_simplex.hpp"

namespace atomopt {

/// Follows the central path toward the optimum, and picks rows that carry the weight there and lie well apart. Nothing
/// if the path leads to no optimum.
std::optional<std::vector<int>> basis_from_interior(const LinearProgram& program);

}  // namespace atomopt
