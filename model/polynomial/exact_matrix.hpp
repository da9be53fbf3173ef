// Characteristic polynomials and kernels of rational matrices.
#pragma once

#include <atomopt/polynomial.hpp>

#include "model/numbers/sparse_matrix.hpp"

namespace atomopt {

/// det(s I - M). It polls the watch in scope.
Polynomial characteristic_polynomial(const SparseMatrix& matrix);
/// A basis, as rows. Each ends in a 1, in a column where the others have 0. Nothing confirms it.
SparseMatrix kernel_rows(const SparseMatrix& matrix);

}  // namespace atomopt
