// A Lagrangian bound in the user's terms.
#pragma once

#include <atomopt/bound.hpp>

#include "duals/shor/lagrangian.hpp"

namespace atomopt {

/// Fills the bound, the multipliers, the added constraints, the proof and, if result.exact is set, the squares.
void fill_bound_result(const MultivariateProblem& problem, const LagrangianBound& found, BoundResult& result);

}  // namespace atomopt
