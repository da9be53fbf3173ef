// Characteristic polynomials of integer matrices.
#pragma once

#include "model/polynomial/flint.hpp"

namespace atomopt {

/// det(t I - M), confirmed at a fresh point. It polls the watch in scope.
void set_characteristic_polynomial(fmpz_poly_struct* result, const fmpz_mat_struct* matrix);

}  // namespace atomopt
