#include "model/polynomial/definiteness.hpp"

#include <algorithm>

#include "model/polynomial/residue.hpp"

namespace atomopt {
namespace {

/// Bareiss elimination on the lower triangle, which it overwrites.
Definiteness eliminate(FlintMatrix& matrix, int size) {
  Definiteness result = Definiteness::definite;
  FlintInteger previous;
  fmpz_one(previous);
  for (int k = 0; k < size; ++k) {
    const int sign = fmpz_sgn(matrix(k, k));
    if (sign < 0) return Definiteness::indefinite;
    for (int i = k + 1; i < size; ++i) {
      if (sign == 0 && fmpz_is_zero(matrix(i, k)) == 0) return Definiteness::indefinite;
      for (int j = k + 1; sign > 0 && j <= i; ++j) {
        fmpz_mul(matrix(i, j), matrix(i, j), matrix(k, k));
        fmpz_submul(matrix(i, j), matrix(i, k), matrix(j, k));
        fmpz_divexact(matrix(i, j), matrix(i, j), previous);
      }
    }
    if (sign == 0) result = Definiteness::semidefinite;
    if (sign > 0) fmpz_set(previous, matrix(k, k));
  }
  return result;
}

/// A floating-point guess at R with R R' = A - margin diag(A), for A scaled by 2^-exponent on both sides.
std::optional<Rows> guess_factor(FlintMatrix& matrix, const std::vector<long>& exponents) {
  const int size = count(exponents);
  const double margin = 8.0 * size * unit_roundoff<double>();
  Rows factor(size, std::vector<double>(size));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      slong exponent = 0;
      const double mantissa = fmpz_get_d_2exp(&exponent, matrix(i, j));
      double rest = std::scalbln(mantissa, exponent - exponents[i] - exponents[j]) * (i == j ? 1 - margin : 1);
      for (int k = 0; k < j; ++k) rest -= factor[i][k] * factor[j][k];
      factor[i][j] = i == j ? std::sqrt(rest) : rest / factor[j][j];
      if (!(std::abs(factor[i][j]) < 4)) return std::nullopt;
    }
  }
  return factor;
}

/// Whether the scaled matrix is R R' plus a strictly diagonally dominant rest. Only the choice of R is inexact.
bool has_dominant_residual(FlintMatrix& matrix, int size) {
  constexpr int fraction_bits = 58;
  std::vector<long> exponents(size);
  for (int i = 0; i < size; ++i) exponents[i] = static_cast<long>(fmpz_bits(matrix(i, i))) / 2;
  const std::optional<Rows> guess = guess_factor(matrix, exponents);
  if (!guess) return false;
  FlintMatrix factor(size, size);
  FlintMatrix transposed(size, size);
  FlintMatrix product(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) fmpz_set_si(factor(i, j), std::llround(std::ldexp((*guess)[i][j], fraction_bits)));
  }
  fmpz_mat_transpose(transposed, factor);
  fmpz_mat_mul(product, factor, transposed);
  confirm(rows_at_fresh_point(product) == times(factor, rows_at_fresh_point(transposed)), "a product of matrices");

  // In units of 2^-116, each scaled entry is known to within 1, which `slack` starts out allowing for.
  FlintMatrix slack(1, size);
  FlintInteger rest;
  for (int i = 0; i < size; ++i) {
    fmpz_sub_ui(slack(0, i), slack(0, i), size);
    for (int j = 0; j <= i; ++j) {
      fmpz_mul_2exp(rest, matrix(i, j), 2L * fraction_bits);
      fmpz_fdiv_q_2exp(rest, rest, exponents[i] + exponents[j]);
      fmpz_sub(rest, rest, product(i, j));
      if (i != j) {
        fmpz_abs(rest, rest);
        fmpz_neg(rest, rest);
        fmpz_add(slack(0, j), slack(0, j), rest);
      }
      fmpz_add(slack(0, i), slack(0, i), rest);
    }
  }
  return std::all_of(slack(0, 0), slack(0, 0) + size, [](const fmpz& value) { return fmpz_sgn(&value) > 0; });
}

Definiteness classify(FlintMatrix& matrix, int size) {
  // Elimination grows numbers in proportion to the size; the residual test does not.
  constexpr int eliminate_up_to = 5;
  if (size > eliminate_up_to && has_dominant_residual(matrix, size)) return Definiteness::definite;
  return eliminate(matrix, size);
}

}  // namespace

Definiteness definiteness(const RationalRows& lower) {
  const int size = count(lower);
  FlintInteger common;
  fmpz_one(common);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) fmpz_lcm(common, common, FlintInteger(mpq_denref(raw(lower[i][j]))));
  }
  FlintMatrix matrix(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      fmpz_divexact(matrix(i, j), common, FlintInteger(mpq_denref(raw(lower[i][j]))));
      fmpz_mul(matrix(i, j), matrix(i, j), FlintInteger(mpq_numref(raw(lower[i][j]))));
    }
  }
  return classify(matrix, size);
}

Definiteness definiteness_at(const PolynomialMatrix& matrix, const Rational& x) {
  const int size = matrix.size();
  const int degree = matrix.degree();
  FlintInteger common;
  fmpz_one(common);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) fmpz_lcm(common, common, flint(matrix(i, j))->den);
  }
  // With x = p/q, the entries of common q^degree G(x) are integers.
  const FlintInteger bottom(mpq_denref(raw(x)));
  FlintMatrix values(size, size);
  FlintInteger factor;
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      if (matrix(i, j).is_zero()) continue;
      evaluate_numerator(values(i, j), matrix(i, j), x);
      fmpz_pow_ui(factor, bottom, degree - matrix(i, j).degree());
      fmpz_mul(values(i, j), values(i, j), factor);
      fmpz_divexact(factor, common, flint(matrix(i, j))->den);
      fmpz_mul(values(i, j), values(i, j), factor);
    }
  }
  return classify(values, size);
}

Polynomial quadratic_form(const PolynomialMatrix& matrix, const std::vector<Polynomial>& vector) {
  Polynomial sum;
  for (int i = 0; i < matrix.size(); ++i) {
    if (vector[i].is_zero()) continue;
    Polynomial row;
    for (int j = 0; j < matrix.size(); ++j) row = row + matrix(i, j) * vector[j];
    sum = sum + vector[i] * row;
  }
  return sum;
}

}  // namespace atomopt
