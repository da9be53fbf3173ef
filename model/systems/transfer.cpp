// Transfer functions from characteristic polynomials.
#include "model/systems/transfer.hpp"

#include <algorithm>

#include "model/polynomial/exact_matrix.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

bool has_shape(const RationalRows& matrix, std::size_t rows, std::size_t columns) {
  return matrix.size() == rows && std::ranges::all_of(matrix, [&](const auto& row) { return row.size() == columns; });
}

RationalRows exact_rows(const Rows& rows) {
  RationalRows result;
  for (const std::vector<double>& row : rows)
    std::ranges::transform(row, std::back_inserter(result.emplace_back()), exact);
  return result;
}

SparseMatrix as_sparse(const RationalRows& rows) {
  SparseMatrix matrix(count(rows), count(rows));
  for (int i = 0; i < count(rows); ++i) {
    for (int j = 0; j < count(rows); ++j) matrix.add(i, j, rows[i][j]);
  }
  return matrix;
}

}  // namespace

// det(s I - A + b c) = det(s I - A) (1 + c (s I - A)^-1 b) for a column b and a row c.
TransferMatrix exact_transfer_matrix(const RationalRows& a, const RationalRows& b, const RationalRows& c,
                                     const RationalRows& d) {
  const StandardArithmetic arithmetic;
  const int states = count(a);
  const int inputs = d.empty() ? 0 : count(d.front());
  if (states > limits::matrix_size) throw InputError("this system is past the limit of 200 states");
  if (inputs == 0 || !has_shape(a, states, states) || !has_shape(b, states, inputs) ||
      !has_shape(c, d.size(), states) || !has_shape(d, d.size(), inputs))
    throw InputError("with n states, m inputs and p outputs, A must be n by n, B n by m, C p by n and D p by m");
  TransferMatrix result{{}, characteristic_polynomial(as_sparse(a))};
  for (int output = 0; output < count(d); ++output) {
    std::vector<Polynomial>& row = result.numerators.emplace_back();
    for (int input = 0; input < inputs; ++input) {
      RationalRows closed_loop = a;
      for (int k = 0; k < states * states; ++k)
        closed_loop[k / states][k % states] -= b[k / states][input] * c[output][k % states];
      row.push_back(characteristic_polynomial(as_sparse(closed_loop)) + result.denominator * (d[output][input] - 1));
    }
  }
  return result;
}

TransferMatrix transfer_matrix(const Rows& a, const Rows& b, const Rows& c, const Rows& d) {
  const StandardArithmetic arithmetic;
  return exact_transfer_matrix(exact_rows(a), exact_rows(b), exact_rows(c), exact_rows(d));
}

}  // namespace atomopt
