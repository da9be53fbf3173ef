#include "model/numbers/numbers.hpp"

#include <algorithm>
#include <cmath>

#include "model/numbers/real.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

long bit_length(mpz_srcptr value) { return static_cast<long>(mpz_sizeinbase(value, 2)); }

}  // namespace

std::string_view version() { return ATOMOPT_VERSION; }

Rational exact(double value) {
  const StandardArithmetic arithmetic;
  return to_rational(value);
}

double to_double(const Rational& value) {
  const StandardArithmetic arithmetic;
  return to_real<double>(value);
}

long binary_exponent(const Rational& value) {
  return bit_length(mpq_numref(raw(value))) - bit_length(mpq_denref(raw(value)));
}

long height_bits(const Rational& value) {
  return std::max(bit_length(mpq_numref(raw(value))), bit_length(mpq_denref(raw(value))));
}

Rational power_of_two(long exponent) {
  Rational result = 1;
  mpz_ptr part = exponent >= 0 ? mpq_numref(raw(result)) : mpq_denref(raw(result));
  mpz_mul_2exp(part, part, std::labs(exponent));
  return result;
}

Rational power(const Rational& base, long exponent) {
  Rational result;
  mpz_pow_ui(mpq_numref(raw(result)), mpq_numref(raw(base)), std::labs(exponent));
  mpz_pow_ui(mpq_denref(raw(result)), mpq_denref(raw(base)), std::labs(exponent));
  if (exponent < 0) mpq_inv(raw(result), raw(result));
  return result;
}

std::optional<Rational> exact_root(const Rational& value, unsigned long index) {
  Rational root;
  const bool is_exact = mpz_root(mpq_numref(raw(root)), mpq_numref(raw(value)), index) != 0 &&
                        mpz_root(mpq_denref(raw(root)), mpq_denref(raw(value)), index) != 0;
  return is_exact ? std::optional(root) : std::nullopt;
}

std::optional<Rational> exact_power(const Rational& base, const Rational& exponent) {
  if (!is_integer(exponent)) {
    const bool is_small = mpz_fits_uint_p(mpq_denref(raw(exponent))) != 0;
    const std::optional<Rational> root =
        base >= 0 && is_small ? exact_root(base, mpz_get_ui(mpq_denref(raw(exponent)))) : std::nullopt;
    return root ? exact_power(*root, Rational(numerator(exponent))) : std::nullopt;
  }
  if (base == 0 && exponent < 0) throw InputError("division by zero: 0 has a negative exponent");
  if (exponent == 0) return 1;
  if (base.is_zero() || base == 1) return base;
  if (base == -1) return mpz_odd_p(mpq_numref(raw(exponent))) ? -1 : 1;
  long scale = 0;
  const double leading = mpz_get_d_2exp(&scale, abs(base) > 1 ? mpq_numref(raw(base)) : mpq_denref(raw(base)));
  if ((static_cast<double>(scale) + std::log2(std::abs(leading))) * std::abs(to_double(exponent)) >
      limits::number_bits) {
    throw InputError("this power is past the limit of 1,000,000 digits");
  }
  return power(base, exponent.convert_to<long>());
}

bool is_integer(const Rational& value) { return mpz_cmp_ui(mpq_denref(raw(value)), 1) == 0; }

Rational round_to_grid(const Rational& value, long exponent, Rounding rounding) {
  Rational result;
  mpq_ptr units = raw(result);
  // In halves of the grid's step.
  (exponent < 1 ? mpq_mul_2exp : mpq_div_2exp)(units, raw(value), std::labs(1 - exponent));
  mpz_ptr top = mpq_numref(units);
  (rounding == Rounding::up ? mpz_cdiv_q : mpz_fdiv_q)(top, top, mpq_denref(units));
  (rounding == Rounding::down ? mpz_fdiv_q_2exp : mpz_cdiv_q_2exp)(top, top, 1);
  mpz_set_ui(mpq_denref(units), 1);
  (exponent >= 0 ? mpq_mul_2exp : mpq_div_2exp)(units, units, std::labs(exponent));
  return result;
}

Rational short_midpoint(const Rational& from, const Rational& to) {
  return round_to_grid((from + to) / 2, binary_exponent(to - from) - 2, Rounding::nearest);
}

}  // namespace atomopt
