// A reduced dual as a semidefinite program, made from the paper's F, A_x and b_x.
#pragma once

#include "moments/dual_forms.hpp"
#include "moments/scaled_problem.hpp"

namespace atomopt {

/// min tr F Z subject to Z >= 0 and A z = b, as the dual side of a program. Powers of x are ill conditioned away from
/// 0, so the blocks go over to powers of t by an exact congruence, and rows and blocks take the scales of `scaled`,
/// whose frame is centered at the point. `blocks` are those that F, A and b were made from.
SemidefiniteProgram reduced_program(const Blocks& blocks, const std::vector<RationalRows>& f,
                                    const DualEquations& equations, const ScaledProblem& scaled);

}  // namespace atomopt
