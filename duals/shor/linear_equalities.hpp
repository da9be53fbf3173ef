// Linear equalities give some variables by the others. A moment matrix with all of them would be singular.
#pragma once

#include "duals/shor/plan.hpp"
#include "moments/moment_matrix.hpp"

namespace atomopt {

/// Takes those variables out of the squares. The plan must hold all the multiples of the equalities.
void drop_determined_variables(Plan& plan, const MultivariateProblem& problem, const VariableFrames& frames);

/// Fills in their second moments, and drops the higher moments, which then lack them.
void restore_determined_variables(MomentMatrix& moments, const Plan& plan);

}  // namespace atomopt
