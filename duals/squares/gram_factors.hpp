// From a floating-point Z to exact weighted squares.
#pragma once

#include "check/proof.hpp"
#include "moments/relaxation.hpp"
#include "moments/scaled_problem.hpp"

namespace atomopt {

using Squares = std::vector<WeightedSquare>;

/// Z holds a matrix for each block, with target = sum of <Z, B B' (x) G> nearly, in the scaled variable.
/// Rounds Z to multiples of 2^-bits, makes that identity exact, and factors Z into squares in the original variable.
/// Nothing if Z is then not semidefinite.
std::optional<Squares> exact_squares(const ScaledProblem& scaled, const Blocks& blocks, const Polynomial& target,
                                     std::vector<RationalRows> z, long bits);

}  // namespace atomopt
