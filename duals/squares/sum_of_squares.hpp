// The full dual's Z, rounded to one exact identity in weighted squares.
#pragma once

#include "duals/squares/identity_search.hpp"

namespace atomopt {

/// Squares that sum to f - lower, or to -1 without `lower`. Nothing if no degree within the size budget gives them.
/// `lower` should lie about tolerance * |lower| below the optimum.
std::optional<std::vector<WeightedSquare>> find_squares(const Problem& problem, const Rational* lower,
                                                        const Rational& tolerance, const IdentityLimits& limits,
                                                        Watch& watch);

}  // namespace atomopt
