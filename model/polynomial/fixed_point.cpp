#include "model/polynomial/fixed_point.hpp"

#include <array>

#include "model/polynomial/flint.hpp"
#include "model/support/watch.hpp"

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
Integer rounded_numerator(const Polynomial& polynomial, const Rational& x, long places) {
  const mpz_srcptr bottom = mpq_denref(raw(x));
  const mp_bitcnt_t twos = mpz_scan1(bottom, 0);
  const bool is_dyadic = twos + 1 == mpz_sizeinbase(bottom, 2);
  const bool chebyshev = polynomial.basis() == Basis::chebyshev;
  const Integer top = numerator(x);
  const Integer twice_top = 2 * top;
  const fmpz* const coefficients = flint(polynomial)->coeffs;
  std::array<Integer, 4> numbers;
  auto& [value, older, next, term] = numbers;
  const auto mpz = [](auto& number) { return number.backend().data(); };
  for (int k = polynomial.degree(); k >= 0; --k) {
    if (k % steps_between_polls == steps_between_polls - 1) Watch::poll_in_scope();
    mpz_mul(mpz(next), mpz(value), mpz(chebyshev && k > 0 ? twice_top : top));
    is_dyadic ? mpz_fdiv_q_2exp(mpz(next), mpz(next), twos) : mpz_fdiv_q(mpz(next), mpz(next), bottom);
    if (fmpz_is_zero(coefficients + k) == 0) {
      fmpz_get_mpz(mpz(term), coefficients + k);
      next += term <<= places;
    }
    if (chebyshev) next -= older;
    older.swap(value);
    value.swap(next);
  }
  return std::move(value);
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
  // Beside a simple root, the value is as small as the last bit of x.
  for (long places = error_bits + bits + height_bits(x) + 32; 2 * places < exact_bits; places *= 2) {
    const Integer value = rounded_numerator(polynomial, x, places);
    if (value != 0 && static_cast<long>(msb(abs(value))) > error_bits + bits)
      return Rational(value) * power_of_two(-places);
  }
  FlintInteger value;
  FlintInteger unit;
  evaluate_numerator(value, polynomial, x);
  fmpz_pow_ui(unit, FlintInteger(mpq_denref(raw(x))), std::max(polynomial.degree(), 0));
  return quotient(value, unit);
}

Rational approximate_value(const Polynomial& polynomial, const Rational& x, long bits) {
  if (const FramedSeries* framed = framed_series(polynomial))
    return approximate_value(framed->series, framed->frame.to_t(x), bits);
  FlintInteger one;
  fmpz_one(one);
  return scaled_value(polynomial, x, bits) * quotient(one, flint(polynomial)->den);
}

}  // namespace atomopt
