// Exact operations on Chebyshev series.
#pragma once

#include <atomopt/polynomial.hpp>

namespace atomopt {

Polynomial monomials_to_chebyshev(const Polynomial& polynomial);
Polynomial chebyshev_to_monomials(const Polynomial& series);
Polynomial chebyshev_derivative(const Polynomial& series);
Polynomial chebyshev_product(const Polynomial& left, const Polynomial& right);

}  // namespace atomopt
