// Walking over the entries of a symmetric matrix, and over its diagonal blocks.
#pragma once

#include <atomopt/problem.hpp>

#include "model/support/components.hpp"

namespace atomopt {

/// Calls visit(entry) for the lower triangle.
template <class Entry, class Visit>
void for_each_entry(const SymmetricMatrix<Entry>& matrix, Visit visit) {
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j <= i; ++j) visit(matrix(i, j));
  }
}

/// The matrix of change(entry), whose entries may be of another type.
template <class Target, class Entry, class Change>
SymmetricMatrix<Target> converted(const SymmetricMatrix<Entry>& matrix, Change change) {
  if (matrix.size() == 1) return SymmetricMatrix<Target>::scaled_identity(change(matrix(0, 0)), 1);
  std::vector<std::vector<Target>> rows(matrix.size());
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j < matrix.size(); ++j) rows[i].push_back(j < i ? rows[j][i] : change(matrix(i, j)));
  }
  return SymmetricMatrix<Target>(rows);
}

/// Nothing if an entry is not plainly a polynomial.
std::optional<PolynomialMatrix> as_polynomials(const ExpressionMatrix& matrix);

/// The rows of each diagonal block that a permutation reveals, in the order of their first rows.
template <class Entry, class IsZero>
std::vector<std::vector<int>> diagonal_blocks(const SymmetricMatrix<Entry>& matrix, IsZero is_zero) {
  Components blocks(matrix.size());
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j < i; ++j) {
      if (!std::invoke(is_zero, matrix(i, j))) blocks.join(i, j);
    }
  }
  return blocks.groups();
}

}  // namespace atomopt
