// Transfer functions from characteristic polynomials.
#include <algorithm>
#include <atomopt/transfer.hpp>

#include "model/flint.hpp"
#include "model/limits.hpp"

namespace atomopt {
namespace {

bool has_shape(const Rows& matrix, std::size_t rows, std::size_t columns) {
  return matrix.size() == rows && std::ranges::all_of(matrix, [&](const auto& row) { return row.size() == columns; });
}

/// det(s I - M) for the matrix of entry(i, j).
template <class Entry>
Polynomial characteristic_polynomial(int size, Entry entry) {
  Owned<fmpq_mat_struct, fmpq_mat_clear> matrix(fmpq_mat_init, size, size);
  for (int k = 0; k < size * size; ++k)
    fmpq_set_mpq(fmpq_mat_entry(matrix, k / size, k % size), raw(entry(k / size, k % size)));
  return make_polynomial(Basis::monomial, [&](fmpq_poly_struct* result) { fmpq_mat_charpoly(result, matrix); });
}

}  // namespace

// det(s I - A + b c) = det(s I - A) (1 + c (s I - A)^-1 b) for a column b and a row c.
TransferMatrix transfer_matrix(const Rows& a, const Rows& b, const Rows& c, const Rows& d) {
  const StandardArithmetic arithmetic;
  const int states = count(a);
  const int inputs = d.empty() ? 0 : count(d.front());
  if (states > limits::matrix_size) throw InputError("this system is past the limit of 200 states");
  if (inputs == 0 || !has_shape(a, states, states) || !has_shape(b, states, inputs) ||
      !has_shape(c, d.size(), states) || !has_shape(d, d.size(), inputs))
    throw InputError("with n states, m inputs and p outputs, A must be n by n, B n by m, C p by n and D p by m");
  TransferMatrix result{{}, characteristic_polynomial(states, [&](int i, int j) { return exact(a[i][j]); })};
  for (int output = 0; output < count(d); ++output) {
    std::vector<Polynomial>& row = result.numerators.emplace_back();
    for (int input = 0; input < inputs; ++input) {
      const auto closed_loop = [&](int i, int j) { return exact(a[i][j]) - exact(b[i][input]) * exact(c[output][j]); };
      row.push_back(characteristic_polynomial(states, closed_loop) +
                    (exact(d[output][input]) - 1) * result.denominator);
    }
  }
  return result;
}

}  // namespace atomopt
