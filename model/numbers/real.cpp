#include "model/numbers/real.hpp"

namespace atomopt {
namespace {

mpfr_rnd_t mode(Rounding rounding) {
  if (rounding == Rounding::nearest) return MPFR_RNDN;
  return rounding == Rounding::up ? MPFR_RNDU : MPFR_RNDD;
}

}  // namespace

template <>
Float to_real<Float>(const Rational& value, Rounding rounding) {
  Float result;
  mpfr_set_q(result.get(), raw(value), mode(rounding));
  return result;
}

template <>
double to_real<double>(const Rational& value, Rounding rounding) {
  mpz_srcptr top = mpq_numref(raw(value));
  mpz_srcptr bottom = mpq_denref(raw(value));
  if (mpz_size(top) <= 1 && mpz_size(bottom) == 1) {
    constexpr mp_limb_t exact_below = mp_limb_t{1} << 53;
    const mp_limb_t size = mpz_getlimbn(top, 0);
    const mp_limb_t divisor = mpz_getlimbn(bottom, 0);
    const bool dyadic = (divisor & (divisor - 1)) == 0;
    if (size <= exact_below && dyadic) return value.sign() * static_cast<double>(size) / static_cast<double>(divisor);
    if (std::numeric_limits<long double>::digits >= GMP_NUMB_BITS && works_as_declared<long double>()) {
      // Rounding twice is right unless the first result lies next to a tie, or for a direction next to a double.
      const long double wide = value.sign() * (static_cast<long double>(size) / static_cast<long double>(divisor));
      const long double blur = std::abs(wide) * std::numeric_limits<long double>::epsilon();
      const auto nearest = static_cast<double>(wide);
      if (rounding == Rounding::nearest && static_cast<double>(wide - blur) == static_cast<double>(wide + blur))
        return nearest;
      if (rounding != Rounding::nearest && std::abs(wide - nearest) > blur) {
        const bool is_up = rounding == Rounding::up;
        return (nearest > wide) == is_up ? nearest : std::nextafter(nearest, is_up ? HUGE_VAL : -HUGE_VAL);
      }
    }
  }
  const Float::Precision precision(precision_bits<double>());
  return mpfr_get_d(to_real<Float>(value, rounding).get(), mode(rounding));
}

template <>
long double to_real<long double>(const Rational& value, Rounding rounding) {
  const Float::Precision precision(precision_bits<long double>());
  return mpfr_get_ld(to_real<Float>(value, rounding).get(), mode(rounding));
}

Rational to_rational(double value) {
  if (!isfinite(value)) throw InputError("NaN and infinities are not numbers that a problem can hold");
  Rational result;
  mpq_set_d(raw(result), value);
  return result;
}

Rational to_rational(long double value) {
  const Float::Precision precision(precision_bits<long double>());
  Float wide;
  mpfr_set_ld(wide.get(), value, MPFR_RNDN);
  return to_rational(wide);
}

Rational to_rational(const Float& value) {
  Rational result;
  mpfr_get_q(raw(result), value.get());
  return result;
}

}  // namespace atomopt
