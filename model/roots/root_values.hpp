// Exact comparison of a polynomial's values at algebraic numbers.
#pragma once

#include "model/roots/real_root.hpp"

namespace atomopt {

/// The sign of p(one) - q(other).
int compare_values(const Polynomial& p, RealRoot one, const Polynomial& q, RealRoot other, Watch& watch);
inline int compare_values(const Polynomial& p, RealRoot one, RealRoot other, Watch& watch) {
  return p.degree() < 1 ? 0 : compare_values(p, std::move(one), p, std::move(other), watch);
}

/// The root's minimal polynomial, which becomes its defining one.
const Polynomial& minimal_polynomial(RealRoot& root);

}  // namespace atomopt
