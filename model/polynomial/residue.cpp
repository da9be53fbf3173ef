#include "model/polynomial/residue.hpp"

#include <algorithm>

namespace atomopt {

Residue Residue::raised(slong exponent) const {
  Residue result(1);
  for (Residue square = *this; exponent > 0; exponent /= 2, square = square * square) {
    if (exponent % 2 == 1) result = result * square;
  }
  return result;
}

std::vector<Residue> rows_at_fresh_point(const fmpz_mat_struct* matrix) {
  std::vector<Residue> powers(matrix->c);
  for (int k = 0; k < count(powers); ++k) powers[k] = fresh_point.raised(k);
  return times(matrix, powers);
}

std::vector<Residue> times(const fmpz_mat_struct* matrix, const std::vector<Residue>& vector) {
  std::vector<Residue> product(matrix->r);
  for (int i = 0; i < count(product); ++i) {
    for (int j = 0; j < count(vector); ++j)
      product[i] = product[i] + Residue::of(fmpz_mat_entry(matrix, i, j)) * vector[j];
  }
  return product;
}

// Elimination on M - t I with no division. Whatever a step does to the determinant, it does to the claim too.
bool is_characteristic_value(Residue claimed, const fmpz_mat_struct* matrix) {
  const auto size = static_cast<int>(matrix->r);
  std::vector<std::vector<Residue>> m(size, std::vector<Residue>(size));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) m[i][j] = Residue::of(fmpz_mat_entry(matrix, i, j));
    m[i][i] = m[i][i] - fresh_point;
  }
  Residue determinant(1);
  for (int k = 0; k < size; ++k) {
    const auto pivot = std::find_if(m.begin() + k, m.end(), [&](const auto& row) { return row[k] != Residue(); });
    if (pivot == m.end()) return claimed == Residue();
    if (pivot != m.begin() + k) claimed = Residue() - claimed;
    pivot->swap(m[k]);
    for (int i = k + 1; i < size; ++i) {
      for (int j = k + 1; j < size; ++j) m[i][j] = m[k][k] * m[i][j] - m[i][k] * m[k][j];
      claimed = claimed * m[k][k];
    }
    determinant = Residue() - determinant * m[k][k];
  }
  return claimed == determinant;
}

}  // namespace atomopt
