#include "model/polynomial/exact_matrix.hpp"

#include "model/polynomial/characteristic_polynomial.hpp"

namespace atomopt {
namespace {

/// Returns the least factor that makes the entries whole.
Integer set_whole_multiple(FlintMatrix& whole, const SparseMatrix& matrix) {
  Integer common = 1;
  for (int i = 0; i < matrix.rows(); ++i) {
    for (const auto& [j, value] : matrix.row(i)) common = lcm(common, denominator(value));
  }
  for (int i = 0; i < matrix.rows(); ++i) {
    for (const auto& [j, value] : matrix.row(i)) fmpz_set_mpz(whole(i, j), mpq_numref(raw(Rational(value * common))));
  }
  return common;
}

}  // namespace

// det(s I - M) is det(c s I - c M) / c^n, for a c that clears the denominators.
Polynomial characteristic_polynomial(const SparseMatrix& matrix) {
  const int size = matrix.rows();
  FlintMatrix whole(size, size);
  const Integer common = set_whole_multiple(whole, matrix);
  FlintIntegerPolynomial scaled;
  set_characteristic_polynomial(scaled, whole);
  FlintInteger scale;
  fmpz_one(scale);
  for (int k = 1; k <= size; ++k) {
    fmpz_mul(scale, scale, FlintInteger(common.backend().data()));
    fmpz_mul(scaled->coeffs + k, scaled->coeffs + k, scale);
  }
  return make_quotient(Basis::monomial, scaled, scale);
}

SparseMatrix kernel_rows(const SparseMatrix& matrix) {
  const int size = matrix.columns();
  FlintMatrix whole(matrix.rows(), size);
  set_whole_multiple(whole, matrix);
  FlintMatrix columns(size, size);
  SparseMatrix basis(static_cast<int>(fmpz_mat_nullspace(columns, whole)), size);
  for (int k = 0; k < basis.rows(); ++k) {
    int last = size - 1;
    while (fmpz_is_zero(columns(last, k)) != 0) --last;
    for (int j = 0; j <= last; ++j) basis.add(k, j, quotient(columns(j, k), columns(last, k)));
  }
  return basis;
}

// Row j of the lattice has the weight of z_j, and column j of M. Breaking an equation costs far more than taking the
// last row, and that far more than any z, so one reduced row takes it once and breaks none.
std::optional<std::vector<Rational>> short_whole_solution(const SparseMatrix& matrix,
                                                          const std::vector<long>& exponents) {
  const int size = count(exponents);
  const int equations = matrix.rows();
  FlintMatrix whole(equations, size + 1);
  set_whole_multiple(whole, matrix);
  const long far = (std::abs(fmpz_mat_max_bits(whole)) + size) * (equations + 1) + std::ranges::max(exponents);
  FlintMatrix lattice(size + 1, size + 1 + equations);
  for (int j = 0; j <= size; ++j) {
    fmpz_setbit(lattice(j, j), j < size ? exponents[j] : far);
    for (int i = 0; i < equations; ++i) fmpz_mul_2exp(lattice(j, size + 1 + i), whole(i, j), 2 * far);
  }
  fmpz_lll_struct settings{};
  fmpz_lll_context_init_default(&settings);
  fmpz_lll(lattice, nullptr, &settings);
  for (int k = 0; k <= size; ++k) {
    if (static_cast<long>(fmpz_bits(lattice(k, size))) != far + 1 ||
        _fmpz_vec_is_zero(lattice(k, size) + 1, equations) == 0)
      continue;
    std::vector<Rational> solution(size);
    for (int j = 0; j < size; ++j)
      solution[j] = quotient(lattice(k, j), lattice(k, size)) * power_of_two(far - exponents[j]);
    return solution;
  }
  return std::nullopt;
}

}  // namespace atomopt
