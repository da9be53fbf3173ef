// Points that are feasible as they are printed.
#pragma once

#include "check/proof.hpp"

namespace atomopt {

/// A feasible decimal beside a minimizer or a limit point, at which the minimand is below `level` if that is given.
/// It has about `digits` digits, or more if it must. An isolated feasible point has no such neighbour, and is returned
/// itself: exactly if it was given so, else to 17 digits.
Rational feasible_decimal_near(const Problem& problem, const Rational& minimizer, const std::optional<Rational>& level,
                               int digits, Watch& watch);

}  // namespace atomopt
