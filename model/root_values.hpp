// Exact comparison of a polynomial's values at algebraic numbers.
#pragma once

#include "model/real_root.hpp"

namespace atomopt {

/// The sign of p(one) - p(other).
int compare_values(const Polynomial& p, RealRoot one, RealRoot other, Watch& watch);

}  // namespace atomopt
