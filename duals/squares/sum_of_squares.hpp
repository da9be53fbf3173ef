// The full dual's Z, rounded to one exact identity in weighted squares.
#pragma once

#include "check/proof.hpp"
#include "moments/relaxation.hpp"
#include "moments/scaled_problem.hpp"
#include "sdp/solver.hpp"

namespace atomopt {

using Squares = std::vector<WeightedSquare>;

/// Z holds a matrix for each block, with target = sum of <Z, B B' (x) G> nearly, in the scaled variable.
/// Rounds Z to multiples of 2^-bits, makes that identity exact, and factors Z into squares in the original variable.
/// Nothing if Z is then not semidefinite.
std::optional<Squares> exact_squares(const ScaledProblem& scaled, const Blocks& blocks, const Polynomial& target,
                                     std::vector<RationalRows> z, long bits);

struct IdentityLimits {
  /// By default, ten above the problem's own.
  std::optional<int> most_degree;
  int least_degree = 1;
  WorkBudget& budget;
};

/// Squares that sum to `target`, which is about `slack` or more on the feasible set. Degrees are tried in turn.
std::optional<Squares> search_identity(const Problem& problem, const Polynomial& target, const Rational& slack,
                                       const IdentityLimits& limits, Watch& watch);

/// Squares that sum to f - lower, or to -1 without `lower`. Nothing if no degree within the size budget gives them.
/// `lower` should lie about tolerance * |lower| below the optimum.
std::optional<std::vector<WeightedSquare>> find_squares(const Problem& problem, const Rational* lower,
                                                        const Rational& tolerance, const IdentityLimits& limits,
                                                        Watch& watch);

/// Lowers the bound by most of what the tolerance allows, since an identity at the optimum itself would not survive.
void leave_room_for_rounding(Optimum& optimum, const Rational& tolerance, int digits);

}  // namespace atomopt
