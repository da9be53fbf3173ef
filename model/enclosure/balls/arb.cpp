#include "model/enclosure/balls/arb.hpp"

namespace atomopt {

Ball ball_of(const Rational& value) {
  Ball ball;
  arb_set_fmpz(ball, FlintInteger(mpq_numref(raw(value))));
  if (!is_integer(value)) arb_div_fmpz(ball, ball, FlintInteger(mpq_denref(raw(value))), Float::bits());
  return ball;
}

Ball ball_of(const Place& place) {
  Ball ball = ball_of(place.rational);
  if (place.pis != 0) arb_addmul(ball, ball_of(place.pis), pi_ball(), Float::bits());
  return ball;
}

Ball ball_of(const Dyadic& value) {
  Ball ball;
  arb_set_arf(ball, value);
  return ball;
}

Ball pi_ball() {
  Ball ball;
  arb_const_pi(ball, Float::bits());
  return ball;
}

Ball applied(BallFunction function, arb_srcptr argument) {
  Ball result;
  function(result, argument, Float::bits());
  return result;
}

Ball applied(BallOperation operation, arb_srcptr left, arb_srcptr right) {
  Ball result;
  operation(result, left, right, Float::bits());
  return result;
}

Ball raised(arb_srcptr base, const Rational& exponent) { return applied(arb_pow, base, ball_of(exponent)); }

Size size_of(arb_srcptr value) {
  Size size;
  arb_get_mag(size, value);
  return size;
}

Size size_of(int value) {
  Size size;
  mag_set_ui(size, std::abs(value));
  return size;
}

Size operator+(Size left, const Size& right) {
  mag_add(left, left, right);
  return left;
}

Size operator*(Size left, const Size& right) {
  mag_mul(left, left, right);
  return left;
}

Size operator/(Size top, const Ball& bottom) {
  Size least;
  arb_get_mag_lower(least, bottom);
  mag_div(top, top, least);
  return top;
}

std::optional<Rational> rational_bound(const Dyadic& value, Rounding rounding) {
  constexpr long widest = 1L << 18;
  const int sign = arf_sgn(value);
  const bool is_outward = (rounding == Rounding::up) == (sign > 0);
  if (arf_is_nan(value)) return std::nullopt;
  if (sign == 0) return Rational(0);
  if (arf_cmpabs_2exp_si(value, widest) > 0)
    return is_outward ? std::nullopt : std::optional(sign * power_of_two(widest));
  if (arf_cmpabs_2exp_si(value, -widest) < 0) return is_outward ? sign * power_of_two(-widest) : Rational(0);
  FlintInteger mantissa;
  FlintInteger exponent;
  arf_get_fmpz_2exp(mantissa, exponent, value);
  Rational result;
  fmpz_get_mpz(mpq_numref(raw(result)), mantissa);
  const slong shift = fmpz_get_si(exponent);
  (shift < 0 ? mpq_div_2exp : mpq_mul_2exp)(raw(result), raw(result), std::abs(shift));
  return result;
}

}  // namespace atomopt
