// Solves the full dual for a Z that survives rounding.
#pragma once

#include "duals/squares/gram_factors.hpp"

namespace atomopt {

/// Squares that sum to `target`, which is about `slack` or more on the feasible set. Degrees are tried in turn.
std::optional<Squares> search_identity(const Problem& problem, const Polynomial& target, const Rational& slack,
                                       Watch& watch);

}  // namespace atomopt
