// The coefficients of det(tI + G(x)), by evaluation at integers and interpolation.
#include <algorithm>

#include "model/polynomial/characteristic_polynomial.hpp"
#include "model/polynomial/definiteness.hpp"
#include "model/polynomial/matrix_parts.hpp"
#include "model/polynomial/residue.hpp"

namespace atomopt {
namespace {

/// -common G(x) at the integers x, where `common` clears all denominators.
class IntegerBlock {
 public:
  IntegerBlock(const PolynomialMatrix& matrix, const std::vector<int>& rows)
      : matrix_(matrix), rows_(rows), values_(count(rows), count(rows)) {
    fmpz_one(common_);
    for (int i = 0; i < count(rows); ++i) {
      for (int j = 0; j <= i; ++j) {
        degree_ = std::max(degree_, entry(i, j).degree());
        fmpz_lcm(common_, common_, flint(entry(i, j))->den);
      }
    }
  }

  int degree() const { return degree_; }
  const fmpz* common() const { return common_; }

  /// Valid until the next call.
  const fmpz_mat_struct* at(const Rational& x) {
    FlintInteger factor;
    for (int i = 0; i < count(rows_); ++i) {
      for (int j = 0; j <= i; ++j) {
        evaluate_numerator(values_(i, j), entry(i, j), x);
        fmpz_divexact(factor, common_, flint(entry(i, j))->den);
        fmpz_neg(factor, factor);
        fmpz_mul(values_(i, j), values_(i, j), factor);
        fmpz_set(values_(j, i), values_(i, j));
      }
    }
    return values_;
  }

 private:
  const Polynomial& entry(int i, int j) const { return matrix_(rows_[i], rows_[j]); }

  const PolynomialMatrix& matrix_;
  const std::vector<int>& rows_;
  FlintMatrix values_;
  FlintInteger common_;
  int degree_ = 0;
};

void append_block_invariants(const PolynomialMatrix& matrix, const std::vector<int>& rows, Watch& watch,
                             std::vector<Polynomial>& result) {
  const int size = count(rows);
  const auto entry = [&](int i, int j) -> const Polynomial& { return matrix(rows[i], rows[j]); };
  if (size <= 2) {
    result.push_back(size == 1 ? entry(0, 0) : entry(0, 0) + entry(1, 1));
    if (size == 2) result.push_back(entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(0, 1));
    return;
  }
  IntegerBlock block(matrix, rows);
  const int nodes = size * block.degree() + 1;
  FlintMatrix positions(1, nodes);
  FlintMatrix samples(size, nodes);
  FlintIntegerPolynomial characteristic;
  for (int node = 0; node < nodes; ++node) {
    watch.poll();
    const int position = node % 2 == 0 ? -node / 2 : (node + 1) / 2;
    fmpz_set_si(positions(0, node), position);
    set_characteristic_polynomial(characteristic, block.at(position));
    for (int k = 1; k <= size; ++k) fmpz_poly_get_coeff_fmpz(samples(k - 1, node), characteristic, size - k);
  }
  constexpr int no_node_is_here = 314'159'265;
  Residue whole(1);
  FlintInteger scale;
  for (int k = 1; k <= size; ++k) {
    watch.poll();
    FlintIntegerPolynomial invariant;
    fmpz_poly_interpolate_fmpz_vec(invariant, positions(0, 0), samples(k - 1, 0), k * block.degree() + 1);
    whole = whole * fresh_point + numerator_at(invariant, Residue(no_node_is_here));
    fmpz_pow_ui(scale, block.common(), k);
    result.push_back(make_quotient(Basis::monomial, invariant, scale));
  }
  confirm(is_characteristic_value(whole, block.at(no_node_is_here)), "the invariants of a matrix");
}

}  // namespace

std::vector<Polynomial> invariants(const PolynomialMatrix& matrix, Watch& watch) {
  std::vector<Polynomial> result;
  for (const std::vector<int>& rows : diagonal_blocks(matrix, &Polynomial::is_zero))
    append_block_invariants(matrix, rows, watch, result);
  return result;
}

}  // namespace atomopt
