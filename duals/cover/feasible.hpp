// The feasible set, and points that are feasible as they are printed, from the exact signs of the constraints.
#pragma once

#include <atomopt/solve.hpp>

#include "check/proof.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

std::vector<FeasiblePart> feasible_parts(const Problem& whole, Watch& watch);

/// Whether the exact feasible set takes no more than a few seconds.
bool has_cheap_boundary(const Problem& problem);

/// A feasible decimal beside a minimizer or a limit point, at which the minimand is below `level` if that is given.
/// It has about `digits` digits, or more if it must. An isolated feasible point has no such neighbour, and is returned
/// itself: exactly if it was given so, else to 17 digits.
Rational feasible_decimal_near(const Problem& problem, const Rational& minimizer, const std::optional<Rational>& level,
                               int digits, Watch& watch);

}  // namespace atomopt
