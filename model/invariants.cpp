// The coefficients of det(tI + G(x)), by evaluation at integers and interpolation.
#include <algorithm>

#include "model/components.hpp"
#include "model/definiteness.hpp"
#include "model/flint.hpp"

namespace atomopt {
namespace {

void append_block_invariants(const PolynomialMatrix& matrix, const std::vector<int>& rows, Watch& watch,
                             std::vector<Polynomial>& result) {
  const int size = count(rows);
  const auto entry = [&](int i, int j) -> const Polynomial& { return matrix(rows[i], rows[j]); };
  if (size <= 2) {
    result.push_back(size == 1 ? entry(0, 0) : entry(0, 0) + entry(1, 1));
    if (size == 2) result.push_back(entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(0, 1));
    return;
  }
  int degree = 0;
  FlintInteger common;
  fmpz_one(common);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      degree = std::max(degree, entry(i, j).degree());
      fmpz_lcm(common, common, flint(entry(i, j))->den);
    }
  }

  const int nodes = size * degree + 1;
  FlintMatrix positions(1, nodes);
  FlintMatrix samples(size, nodes);
  FlintMatrix values(size, size);
  FlintIntegerPolynomial characteristic;
  FlintInteger factor;
  for (int node = 0; node < nodes; ++node) {
    watch.poll();
    const int position = node % 2 == 0 ? -node / 2 : (node + 1) / 2;
    const Rational x = position;
    fmpz_set_si(positions(0, node), position);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j <= i; ++j) {
        evaluate_numerator(values(i, j), entry(i, j), x);
        fmpz_divexact(factor, common, flint(entry(i, j))->den);
        fmpz_neg(factor, factor);
        fmpz_mul(values(i, j), values(i, j), factor);
        fmpz_set(values(j, i), values(i, j));
      }
    }
    fmpz_mat_charpoly(characteristic, values);
    for (int k = 1; k <= size; ++k) fmpz_poly_get_coeff_fmpz(samples(k - 1, node), characteristic, size - k);
  }
  for (int k = 1; k <= size; ++k) {
    watch.poll();
    fmpz_poly_interpolate_fmpz_vec(characteristic, positions(0, 0), samples(k - 1, 0), k * degree + 1);
    fmpz_pow_ui(factor, common, k);
    result.push_back(make_quotient(Basis::monomial, characteristic, factor));
  }
}

}  // namespace

std::vector<Polynomial> invariants(const PolynomialMatrix& matrix, Watch& watch) {
  Components blocks(matrix.size());
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j < i; ++j) {
      if (!matrix(i, j).is_zero()) blocks.join(i, j);
    }
  }
  std::vector<Polynomial> result;
  for (const std::vector<int>& rows : blocks.groups()) append_block_invariants(matrix, rows, watch, result);
  return result;
}

}  // namespace atomopt
