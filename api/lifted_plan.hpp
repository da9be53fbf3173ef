// The plan of one order of lifting, for bound and for atoms.
#pragma once

#include "duals/shor/plan.hpp"

namespace atomopt {

/// How many cuts a plan can still take within the budget. Negative if it is already past it.
int room_in(const Plan& plan, int budget);

/// With the problem's own constraints and the multiples of its equalities. With Localizers::box, also the redundant
/// constraints that fit. Nothing if it is past the budget.
std::optional<Plan> lifted_plan(const MultivariateProblem& problem, const VariableFrames& frames,
                                const Cliques& cliques, int order, Localizers localizers, int budget);

}  // namespace atomopt
