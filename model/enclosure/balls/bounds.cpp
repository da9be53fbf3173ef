#include "model/enclosure/balls/bounds.hpp"

namespace atomopt {
namespace {

Dyadic dyadic_infinity(int sign) {
  Dyadic value;
  (sign < 0 ? arf_neg_inf : arf_pos_inf)(value);
  return value;
}

const Dyadic& lesser(const Dyadic& one, const Dyadic& other) { return arf_cmp(one, other) < 0 ? one : other; }
const Dyadic& greater(const Dyadic& one, const Dyadic& other) { return arf_cmp(one, other) > 0 ? one : other; }

/// An infinite end is never reached, so its product with 0 is 0.
Dyadic end_product(const Dyadic& one, const Dyadic& other, arf_rnd_t rounding) {
  Dyadic result;
  if (arf_is_zero(one) == 0 && arf_is_zero(other) == 0) arf_mul(result, one, other, Float::bits(), rounding);
  return result;
}

Dyadic end_reciprocal(const Dyadic& end, int sign, arf_rnd_t rounding) {
  if (arf_is_zero(end) != 0) return dyadic_infinity(sign);
  Dyadic result;
  if (arf_is_finite(end) != 0) arf_ui_div(result, 1, end, Float::bits(), rounding);
  return result;
}

Bounds not_negative() { return Bounds(SignSet{false, true, true}); }

/// For a rising function, all of whose values lie in `image`.
template <class Rising>
Bounds image_by_ends(const Bounds& argument, const Bounds& image, Rising function) {
  const auto at = [&](const Dyadic& end) {
    return arf_is_finite(end) != 0 ? Bounds(function(ball_of(end))) : Bounds();
  };
  const Bounds low = at(argument.lower);
  return common({low.lower, arf_equal(argument.lower, argument.upper) != 0 ? low.upper : at(argument.upper).upper},
                image);
}

}  // namespace

Bounds::Bounds() : lower(dyadic_infinity(-1)), upper(dyadic_infinity(1)) {}

Bounds::Bounds(arb_srcptr ball) : Bounds() {
  if (arb_is_finite(ball) != 0) arb_get_interval_arf(lower, upper, ball, Float::bits());
}

Bounds::Bounds(const SignSet& signs)
    : Bounds(signs.negative ? dyadic_infinity(-1) : Dyadic(), signs.positive ? dyadic_infinity(1) : Dyadic(),
             !signs.zero) {}

SignSet Bounds::signs() const {
  return {arf_sgn(lower) < 0, !excludes_zero && arf_sgn(lower) <= 0 && arf_sgn(upper) >= 0, arf_sgn(upper) > 0};
}

bool Bounds::holds_whole_number() const {
  Dyadic least;
  arf_ceil(least, lower);
  return arf_cmp(least, upper) <= 0;
}

Ball Bounds::ball() const {
  Ball result;
  arb_indeterminate(result);
  if (is_finite()) arb_union(result, ball_of(lower), ball_of(upper), Float::bits());
  return result;
}

Bounds operator+(const Bounds& left, const Bounds& right) {
  const SignSet a = left.signs();
  const SignSet b = right.signs();
  const bool can_cancel = (a.negative && b.positive) || (a.positive && b.negative) || (a.zero && b.zero);
  Bounds sum({}, {}, !can_cancel);
  arf_add(sum.lower, left.lower, right.lower, Float::bits(), ARF_RND_FLOOR);
  arf_add(sum.upper, left.upper, right.upper, Float::bits(), ARF_RND_CEIL);
  return sum;
}

Bounds operator-(Bounds operand) {
  std::swap(operand.lower, operand.upper);
  arf_neg(operand.lower, operand.lower);
  arf_neg(operand.upper, operand.upper);
  return operand;
}

Bounds operator*(const Bounds& left, const Bounds& right) {
  Bounds result(dyadic_infinity(1), dyadic_infinity(-1), !left.signs().zero && !right.signs().zero);
  for (const Dyadic* one : {&left.lower, &left.upper}) {
    for (const Dyadic* other : {&right.lower, &right.upper}) {
      arf_min(result.lower, result.lower, end_product(*one, *other, ARF_RND_FLOOR));
      arf_max(result.upper, result.upper, end_product(*one, *other, ARF_RND_CEIL));
    }
  }
  return result;
}

Bounds reciprocal(const Bounds& operand) {
  const SignSet signs = operand.signs();
  if (signs.negative == signs.positive) return Bounds(SignSet{true, false, true});
  return {end_reciprocal(operand.upper, -1, ARF_RND_FLOOR), end_reciprocal(operand.lower, 1, ARF_RND_CEIL), true};
}

Bounds abs(const Bounds& operand) {
  const Bounds negated = -operand;
  return {greater(Dyadic(), greater(operand.lower, negated.lower)), greater(operand.upper, negated.upper),
          operand.excludes_zero};
}

Bounds min(const Bounds& one, const Bounds& other) {
  return {lesser(one.lower, other.lower), lesser(one.upper, other.upper), !one.signs().zero && !other.signs().zero};
}

Bounds hull(const Bounds& one, const Bounds& other) {
  return {lesser(one.lower, other.lower), greater(one.upper, other.upper)};
}

Bounds common(const Bounds& one, const Bounds& other) {
  Bounds both(greater(one.lower, other.lower), lesser(one.upper, other.upper),
              one.excludes_zero || other.excludes_zero);
  // Then the set is empty, and either one holds it.
  return arf_cmp(both.lower, both.upper) > 0 ? one : both;
}

Bounds rising_image(const Bounds& argument, const Bounds& image, BallFunction function) {
  return image_by_ends(argument, image, [&](const Ball& x) { return applied(function, x); });
}

Bounds signed_like(const Bounds& argument, const Bounds& values) { return common(values, Bounds(argument.signs())); }

Bounds power(const Bounds& base, const Rational& positive_exponent) {
  const bool is_odd = is_integer(positive_exponent) && !is_integer(positive_exponent / 2);
  const Bounds rising = is_odd ? base : is_integer(positive_exponent) ? abs(base) : common(base, not_negative());
  return signed_like(rising, image_by_ends(rising, Bounds(), [&](const Ball& x) {
                       return arb_is_zero(x) != 0 ? x : raised(x, positive_exponent);
                     }));
}

Bounds cbrt(const Bounds& argument) {
  return signed_like(argument, image_by_ends(argument, Bounds(), [](Ball x) {
                       const bool is_negative = arb_is_negative(x) != 0;
                       arb_abs(x, x);
                       if (arb_is_zero(x) == 0) arb_root_ui(x, x, 3, Float::bits());
                       if (is_negative) arb_neg(x, x);
                       return x;
                     }));
}

Bounds exp(const Bounds& argument) { return rising_image(argument, Bounds(SignSet::only(1)), arb_exp); }
Bounds log(const Bounds& argument) { return rising_image(argument, Bounds(), arb_log); }

}  // namespace atomopt
