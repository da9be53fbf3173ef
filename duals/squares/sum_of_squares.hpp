// The full dual's Z, rounded to one exact identity in weighted squares.
#pragma once

#include "duals/squares/identity_search.hpp"

namespace atomopt {

/// Squares that sum to f - lower, or to -1 without `lower`. Nothing if no degree within the size budget gives them.
/// `lower` should lie about tolerance * |lower| below the optimum.
std::optional<std::vector<WeightedSquare>> find_squares(const Problem& problem, const Rational* lower,
                                                        const Rational& tolerance, const IdentityLimits& limits,
                                                        Watch& watch);

/// Lowers the bound by most of what the tolerance allows, since an identity at the optimum itself would not survive.
void leave_room_for_rounding(Optimum& optimum, const Rational& tolerance, int digits);

}  // namespace atomopt
