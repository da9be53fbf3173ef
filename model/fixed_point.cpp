#include "model/fixed_point.hpp"

#include "model/flint.hpp"
#include "model/watch.hpp"

namespace atomopt {
namespace {

/// log2 of a bound on |B_k(x)| for all basis polynomials up to the degree, which is max(|x|, 1) or |x| + sqrt(x^2 - 1)
/// to that power.
long growth_bits(const Polynomial& polynomial, const Rational& x) {
  if (abs(x) <= 1) return 0;
  const Float::Precision precision(64);
  Float growth = to_real<Float>(abs(x), Rounding::up);
  if (polynomial.basis() == Basis::chebyshev) {
    Float root = to_real<Float>(x * x - 1, Rounding::up);
    mpfr_sqrt(root.get(), root.get(), MPFR_RNDU);
    mpfr_add(growth.get(), growth.get(), root.get(), MPFR_RNDU);
  }
  mpfr_log2(growth.get(), growth.get(), MPFR_RNDU);
  mpfr_mul_si(growth.get(), growth.get(), polynomial.degree(), MPFR_RNDU);
  return mpfr_get_si(growth.get(), MPFR_RNDU);
}

/// Horner's or Clenshaw's recurrence on the numerators times 2^places, with each product rounded down. That acts as a
/// change of less than 1 in each coefficient.
void evaluate_rounded(fmpz* value, const Polynomial& polynomial, const Rational& x, long places) {
  const FlintInteger top(mpq_numref(raw(x)));
  const FlintInteger bottom(mpq_denref(raw(x)));
  const bool is_dyadic = fmpz_val2(bottom) + 1 == fmpz_bits(bottom);
  const bool chebyshev = polynomial.basis() == Basis::chebyshev;
  const fmpz* const coefficients = flint(polynomial)->coeffs;
  FlintInteger older;
  FlintInteger next;
  FlintInteger term;
  fmpz_zero(value);
  for (int k = polynomial.degree(); k >= 0; --k) {
    if (k % steps_between_polls == steps_between_polls - 1) Watch::poll_in_scope();
    fmpz_mul(next, value, top);
    if (chebyshev && k > 0) fmpz_mul_2exp(next, next, 1);
    is_dyadic ? fmpz_fdiv_q_2exp(next, next, fmpz_val2(bottom)) : fmpz_fdiv_q(next, next, bottom);
    fmpz_mul_2exp(term, coefficients + k, places);
    fmpz_add(next, next, term);
    if (chebyshev) fmpz_sub(next, next, older);
    fmpz_swap(older, value);
    fmpz_swap(value, next);
  }
}

}  // namespace

bool has_long_value(const Polynomial& polynomial, const Rational& x) {
  constexpr long long_bits = 2000;
  return polynomial.degree() > 8 && polynomial.degree() * height_bits(x) > long_bits;
}

Rational scaled_value(const Polynomial& polynomial, const Rational& x, long bits) {
  // There are fewer than 2^31 coefficients.
  const long error_bits = growth_bits(polynomial, x) + 31;
  const long exact_bits = polynomial.degree() * height_bits(x);
  FlintInteger value;
  FlintInteger unit;
  // Beside a simple root, the value is as small as the last bit of x.
  for (long places = error_bits + bits + height_bits(x) + 32; 2 * places < exact_bits; places *= 2) {
    evaluate_rounded(value, polynomial, x, places);
    if (static_cast<long>(fmpz_bits(value)) <= error_bits + bits + 1) continue;
    fmpz_one(unit);
    return quotient(value, unit) * power_of_two(-places);
  }
  evaluate_numerator(value, polynomial, x);
  fmpz_pow_ui(unit, FlintInteger(mpq_denref(raw(x))), std::max(polynomial.degree(), 0));
  return quotient(value, unit);
}

}  // namespace atomopt
