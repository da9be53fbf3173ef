#include "model/polynomial/chebyshev.hpp"

#include "model/polynomial/residue.hpp"
#include "model/support/watch.hpp"

namespace atomopt {
namespace {

/// With x = (z + 1/z) / 2, T_k(x) = (z^k + z^-k) / 2. Sets 2 z^n times the numerator as a polynomial in z.
void to_laurent(fmpz_poly_struct* laurent, const Polynomial& series) {
  const int n = series.degree();
  for (int k = n; k >= 0; --k) {
    fmpz_poly_set_coeff_fmpz(laurent, n + k, flint(series)->coeffs + k);
    fmpz_poly_set_coeff_fmpz(laurent, n - k, flint(series)->coeffs + k);
  }
  fmpz_mul_2exp(laurent->coeffs + n, laurent->coeffs + n, 1);
}

/// The series whose value is laurent / (z^n divisor).
Polynomial from_laurent(fmpz_poly_struct* laurent, int n, const fmpz* divisor) {
  fmpz_poly_shift_right(laurent, laurent, n);
  _fmpz_vec_scalar_mul_2exp(laurent->coeffs + 1, laurent->coeffs + 1, laurent->length - 1, 1);
  return make_quotient(Basis::chebyshev, laurent, divisor);
}

}  // namespace

Polynomial chebyshev_product(const Polynomial& left, const Polynomial& right) {
  FlintIntegerPolynomial product;
  FlintIntegerPolynomial factor;
  to_laurent(product, left);
  to_laurent(factor, right);
  const Residue expected = numerator_at(product) * numerator_at(factor);
  fmpz_poly_mul(product, product, factor);
  confirm(numerator_at(product) == expected, "a product of Chebyshev series");
  FlintInteger divisor;
  fmpz_mul(divisor, flint(left)->den, flint(right)->den);
  fmpz_mul_2exp(divisor, divisor, 2);
  return from_laurent(product, left.degree() + right.degree(), divisor);
}

Polynomial monomials_to_chebyshev(const Polynomial& polynomial) {
  // Horner's rule on (2z)^n p((z^2 + 1) / 2z).
  const int n = polynomial.degree();
  FlintIntegerPolynomial laurent;
  fmpz_poly_fit_length(laurent, 2 * n + 1);
  _fmpz_poly_set_length(laurent, 2 * n + 1);
  FlintInteger term;
  for (int step = 0; step <= n; ++step) {
    if (step % steps_between_polls == steps_between_polls - 1) Watch::poll_in_scope();
    for (int j = 2 * step; j >= 2; --j) fmpz_add(laurent->coeffs + j, laurent->coeffs + j, laurent->coeffs + j - 2);
    fmpz_mul_2exp(term, flint(polynomial)->coeffs + n - step, step);
    fmpz_add(laurent->coeffs + step, laurent->coeffs + step, term);
  }
  fmpz_mul_2exp(term, flint(polynomial)->den, n);
  return from_laurent(laurent, n, term);
}

Polynomial chebyshev_to_monomials(const Polynomial& series) {
  // Clenshaw's recurrence on polynomials: b_k = c_k + 2x b_{k+1} - b_{k+2}, with x in place of 2x at the end.
  // GMP's integers change sign for free, and FLINT's do not.
  const int n = series.degree();
  std::vector<Integer> newer(n + 1);
  std::vector<Integer> older(n + 1);
  Integer coefficient;
  for (int k = n; k >= 0; --k) {
    if (k % steps_between_polls == steps_between_polls - 1) Watch::poll_in_scope();
    for (int j = 0; j <= n - k; ++j) {
      mpz_neg(older[j].backend().data(), older[j].backend().data());
      if (j > 0) mpz_addmul_ui(older[j].backend().data(), newer[j - 1].backend().data(), k > 0 ? 2 : 1);
    }
    fmpz_get_mpz(coefficient.backend().data(), flint(series)->coeffs + k);
    older[0] += coefficient;
    older.swap(newer);
  }
  FlintIntegerPolynomial result;
  for (int j = n; j >= 0; --j) fmpz_poly_set_coeff_fmpz(result, j, FlintInteger(newer[j].backend().data()));
  return make_quotient(Basis::monomial, result, flint(series)->den);
}

Polynomial chebyshev_derivative(const Polynomial& series) {
  // d_{k-1} = d_{k+1} + 2k c_k, and d_0 is halved. It cannot be odd.
  const int n = series.degree();
  FlintIntegerPolynomial result;
  fmpz_poly_fit_length(result, n);
  _fmpz_poly_set_length(result, n);
  for (int k = n; k >= 1; --k) {
    fmpz* target = result->coeffs + k - 1;
    fmpz_mul_ui(target, flint(series)->coeffs + k, 2UL * k);
    if (k + 1 < n) fmpz_add(target, target, target + 2);
  }
  fmpz_fdiv_q_2exp(result->coeffs, result->coeffs, 1);
  return make_quotient(Basis::chebyshev, result, flint(series)->den);
}

}  // namespace atomopt
