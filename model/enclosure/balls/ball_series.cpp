// Arithmetic on series. Every bound here uses only |t| <= 1.
#include "model/enclosure/balls/ball_series.hpp"

#include <algorithm>

namespace atomopt {

namespace {

/// Horner's rule on series. It loses what cancels in the tail, but is far cheaper than a whole shift of a high degree.
BallSeries truncated_shift(const BallPolynomial& polynomial, const Ball& center, const Ball& radius, int order) {
  BallSeries result{{}, {}, order};
  arb_poly_fit_length(result.terms, order);
  _arb_poly_set_length(result.terms, order);
  arb_ptr terms = result.terms->coeffs;
  const Size reach = size_of(center) + size_of(radius);
  for (slong k = polynomial->length - 1; k >= 0; --k) {
    result.tail = result.tail * reach + size_of(radius) * size_of(terms + order - 1);
    for (int j = order - 1; j >= 0; --j) {
      arb_mul(terms + j, terms + j, center, Float::bits());
      if (j > 0) arb_addmul(terms + j, terms + j - 1, radius, Float::bits());
    }
    arb_add(terms, terms, polynomial->coeffs + k, Float::bits());
  }
  _arb_poly_normalise(result.terms);
  return result;
}

}  // namespace

Size size_from(const BallPolynomial& terms, int first) {
  Size sum;
  for (slong k = first; k < terms->length; ++k) mag_add(sum, sum, size_of(terms->coeffs + k));
  return sum;
}

Size product_size_from(const BallPolynomial& left, const BallPolynomial& right, int first) {
  Size sum;
  Size partners;
  slong counted = right->length;
  for (slong k = 0; k < left->length; ++k) {
    while (counted > std::max<slong>(first - k, 0)) mag_add(partners, partners, size_of(right->coeffs + --counted));
    mag_addmul(sum, size_of(left->coeffs + k), partners);
  }
  return sum;
}

BallSeries operator-(BallSeries series) {
  arb_poly_neg(series.terms, series.terms);
  return series;
}

void BallSeries::truncate(int length) {
  tail = tail + size_from(terms, length);
  arb_poly_truncate(terms, length);
  order = length;
}

BallSeries BallSeries::with_power(int lower_power, int most_order) const {
  const int shift = std::min(power - lower_power, most_order);
  BallSeries result{{}, tail, order, lower_power};
  arb_poly_shift_left(result.terms, terms, shift);
  result.truncate(mag_is_zero(tail) != 0 ? most_order : std::min(order + shift, most_order));
  return result;
}

void BallSeries::strip_zeros() {
  if (is_zero()) {
    power = 0;
    return;
  }
  int zeros = terms->length == 0 ? order : 0;
  while (zeros < terms->length && arb_is_zero(terms->coeffs + zeros) != 0) ++zeros;
  arb_poly_shift_right(terms, terms, zeros);
  power += zeros;
  order -= zeros;
}

bool BallSeries::is_finite() const {
  // The bound on the power keeps sums and products of powers within an int.
  return mag_is_finite(tail) != 0 && _arb_vec_is_finite(terms->coeffs, terms->length) != 0 && std::abs(power) < 1 << 24;
}

Ball BallSeries::term(int index) const { return index < terms->length ? Ball(terms->coeffs + index) : Ball(); }

SeriesRing::SeriesRing(const Segment& segment)
    : order_(segment.is_point() ? 1 : segment.accuracy.order),
      is_one_sided_(segment.anchor != Anchor::none),
      is_ray_(segment.ray() != 0) {
  if (is_ray_) {
    radius_ = ball_of(segment.other_end());
  } else if (is_one_sided_ || segment.is_point()) {
    center_ = ball_of(segment.anchor_end());
    radius_ = ball_of(segment.other_end() - segment.anchor_end());
  } else {
    center_ = ball_of(segment.from + segment.to);
    radius_ = ball_of(segment.to - segment.from);
    arb_mul_2exp_si(center_, center_, -1);
    arb_mul_2exp_si(radius_, radius_, -1);
  }
}

BallSeries SeriesRing::constant(const Ball& value) const {
  BallSeries result{{}, {}, order_};
  arb_poly_set_coeff_arb(result.terms, 0, value);
  return result;
}

BallSeries SeriesRing::of(const Polynomial& in_powers_of_x) const {
  BallSeries result;
  BallPolynomial& terms = result.terms;
  arb_poly_set_fmpq_poly(terms, flint(in_powers_of_x), Float::bits());
  if (arb_is_zero(radius_) != 0) {
    Ball value;
    arb_poly_evaluate_horner(value, terms, center_, Float::bits());
    return constant(value);
  }
  if (arb_is_zero(center_) == 0 && terms->length > 8 * order_) {
    result = truncated_shift(terms, center_, radius_, order_);
    if (is_one_sided_) result.strip_zeros();
    return result;
  }
  if (arb_is_zero(center_) == 0) arb_poly_taylor_shift(terms, terms, center_, Float::bits());
  Ball scale = radius_;
  for (slong k = 1; k < terms->length; ++k) {
    arb_mul(terms->coeffs + k, terms->coeffs + k, scale, Float::bits());
    if (k + 1 < terms->length) arb_mul(scale, scale, radius_, Float::bits());
  }
  if (is_ray_ && terms->length > 0) {
    result.power = -in_powers_of_x.degree();
    _arb_poly_reverse(terms->coeffs, terms->coeffs, terms->length, terms->length);
    _arb_poly_normalise(terms);
  }
  // Zeros leave before the series is cut short, so that x^100 keeps its one term.
  result.order = static_cast<int>(terms->length);
  if (is_one_sided_) result.strip_zeros();
  result.truncate(order_);
  return result;
}

Bounds SeriesRing::body(const BallSeries& series) const {
  const BallPolynomial& terms = series.terms;
  Size above = series.tail;
  Size below = series.tail;
  Size bending;
  for (slong k = 1; k < terms->length; ++k) {
    const Size size = size_of(terms->coeffs + k);
    const bool keeps_sign = is_one_sided_ || k % 2 == 0;
    if (!keeps_sign || arb_is_nonpositive(terms->coeffs + k) == 0) mag_add(above, above, size);
    if (!keeps_sign || arb_is_nonnegative(terms->coeffs + k) == 0) mag_add(below, below, size);
    if (k > 1) mag_addmul(bending, size, size_of(static_cast<int>(k)));
  }
  const bool is_monotone = terms->length > 2 && mag_cmp_2exp_si(bending / series.term(1), 0) < 0;
  if (!is_monotone) {
    Bounds spread({}, {});
    arf_set_mag(spread.upper, above);
    arf_set_mag(spread.lower, below);
    arf_neg(spread.lower, spread.lower);
    return Bounds(series.term(0)) + spread;
  }
  Ball even;
  Ball odd;
  for (slong k = 0; k < terms->length; ++k) {
    Ball& part = k % 2 == 0 ? even : odd;
    arb_add(part, part, terms->coeffs + k, Float::bits());
  }
  Ball first = is_one_sided_ ? series.term(0) : applied(arb_sub, even, odd);
  Ball last = applied(arb_add, even, odd);
  arb_add_error_mag(first, series.tail);
  arb_add_error_mag(last, series.tail);
  return hull(Bounds(first), Bounds(last));
}

Bounds SeriesRing::range(const BallSeries& series) const {
  if (series.power == 0) return body(series);
  const Bounds t(Dyadic(), Bounds(Rational(1)).upper, true);
  return body(series) * (series.power > 0 ? t : reciprocal(t));
}

BallSeries SeriesRing::sum(const std::vector<std::pair<Ball, const BallSeries*>>& weighted) const {
  std::optional<int> least_power;
  for (const auto& [weight, series] : weighted) {
    if (!series->is_zero()) least_power = std::min(least_power.value_or(series->power), series->power);
  }
  BallSeries total{{}, {}, order_, least_power.value_or(0)};
  for (const auto& [weight, series] : weighted) {
    if (mag_is_zero(series->tail) == 0)
      total.order = std::min(total.order, series->order + series->power - total.power);
  }
  arb_poly_fit_length(total.terms, total.order);
  _arb_poly_set_length(total.terms, total.order);
  for (const auto& [weight, series] : weighted) {
    if (series->is_zero()) continue;
    const int shift = series->power - total.power;
    const int kept = std::clamp(total.order - shift, 0, static_cast<int>(series->terms->length));
    if (kept > 0)
      _arb_vec_scalar_addmul(total.terms->coeffs + shift, series->terms->coeffs, kept, weight, Float::bits());
    mag_addmul(total.tail, size_of(weight), series->tail + size_from(series->terms, kept));
  }
  _arb_poly_normalise(total.terms);
  return total;
}

BallSeries SeriesRing::product(BallSeries left, BallSeries right) const {
  const int order = std::min(order_of(left), order_of(right));
  left.truncate(order);
  right.truncate(order);
  BallSeries result{{}, product_size_from(left.terms, right.terms, order), order, left.power + right.power};
  arb_poly_mullow(result.terms, left.terms, right.terms, order, Float::bits());
  result.tail =
      result.tail + left.tail * (size_from(right.terms, 0) + right.tail) + right.tail * size_from(left.terms, 0);
  return result;
}

// With Q the series of A / B, the difference A - Q B has no terms below t^order, and A / B - Q is that over B.
std::optional<BallSeries> SeriesRing::quotient(BallSeries top, BallSeries bottom) const {
  const Bounds divisor = abs(body(bottom));
  if (divisor.signs().zero) return std::nullopt;
  const int order = std::min(order_of(top), order_of(bottom));
  top.truncate(order);
  bottom.truncate(order);
  BallSeries result{{}, {}, order, top.power - bottom.power};
  if (order > 0) arb_poly_div_series(result.terms, top.terms, bottom.terms, order, Float::bits());
  const Size residual =
      top.tail + bottom.tail * size_from(result.terms, 0) + product_size_from(result.terms, bottom.terms, order);
  result.tail = residual / ball_of(divisor.lower);
  return result;
}

std::optional<BallSeries> SeriesRing::power(BallSeries base, const Rational& exponent) const {
  const Rational new_power = exponent * base.power;
  if (!is_integer(new_power) || abs(new_power) > 1 << 24 || abs(exponent) > 1 << 30) return std::nullopt;
  base.power = 0;
  std::optional<BallSeries> result;
  if (is_integer(exponent) && exponent > 0) {
    for (auto rest = exponent.convert_to<int>(); rest > 0; rest /= 2) {
      if (rest % 2 == 1) result = result ? product(std::move(*result), base) : base;
      if (rest > 1) base = product(base, base);
    }
  } else {
    result = fractional_power(base, exponent);
  }
  if (result) result->power = new_power.convert_to<int>();
  return result;
}

std::optional<BallSeries> SeriesRing::cbrt(BallSeries argument) const {
  if (!body(argument).signs().negative) return power(std::move(argument), Rational(1, 3));
  std::optional<BallSeries> root = power(-std::move(argument), Rational(1, 3));
  return root ? std::optional(-std::move(*root)) : std::nullopt;
}

}  // namespace atomopt
