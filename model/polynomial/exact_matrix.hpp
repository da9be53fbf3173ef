// Characteristic polynomials, kernels and whole solutions of rational matrices.
#pragma once

#include <atomopt/polynomial.hpp>

#include "model/numbers/sparse_matrix.hpp"

namespace atomopt {

/// det(s I - M). It polls the watch in scope.
Polynomial characteristic_polynomial(const SparseMatrix& matrix);
/// A basis, as rows. Each ends in a 1, in a column where the others have 0. Nothing confirms it.
SparseMatrix kernel_rows(const SparseMatrix& matrix);
/// Whole numbers z with M (z, 1) = 0, of which lattice reduction has made z_j 2^exponents[j] small. The exponents must
/// not be negative. Nothing if there is no such z.
std::optional<std::vector<Rational>> short_whole_solution(const SparseMatrix& matrix,
                                                          const std::vector<long>& exponents);

}  // namespace atomopt
