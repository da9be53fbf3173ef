// Functions of series. Write the argument as P + r t^n. The series Q of y = f(P) meets the differential equation of y
// up to a residual of order t^(n-1), which bounds y - Q. A bound on f' then accounts for r.
#include "model/enclosure/balls/ball_series.hpp"

namespace atomopt {
namespace {

BallPolynomial slope_terms(const BallPolynomial& terms) {
  BallPolynomial slope;
  arb_poly_derivative(slope, terms, Float::bits());
  return slope;
}

/// The integral of the terms of left * right from t^(order-1) on, over t^order.
Size integrated_residual(const BallPolynomial& left, const BallPolynomial& right, int order) {
  return product_size_from(left, right, order - 1) / ball_of(Rational(order));
}

Size largest_size(const Bounds& bounds) {
  Size size;
  arf_get_mag(size, abs(bounds).upper);
  return size;
}

}  // namespace

// E = y - Q has E' = P' E + residual, so |E| <= (max y / min y) times the integral of the residual.
BallSeries SeriesRing::exp(const BallSeries& argument) const {
  BallSeries result{{}, {}, argument.order};
  arb_poly_exp_series(result.terms, argument.terms, result.order, Float::bits());
  const Bounds values = atomopt::exp(body(argument));
  const Size residual = integrated_residual(slope_terms(argument.terms), result.terms, result.order);
  result.tail = largest_size(values) * (argument.tail + residual * largest_size(reciprocal(values)));
  return result;
}

// The same for exp(i P), whose size is 1.
BallSeries SeriesRing::wave(const BallSeries& argument, bool is_sine) const {
  BallPolynomial sine;
  BallPolynomial cosine;
  arb_poly_sin_cos_series(sine, cosine, argument.terms, argument.order, Float::bits());
  const BallPolynomial slope = slope_terms(argument.terms);
  Size tail = argument.tail + integrated_residual(slope, sine, argument.order) +
              integrated_residual(slope, cosine, argument.order);
  return {std::move(is_sine ? sine : cosine), std::move(tail), argument.order};
}

// P E' = a P' E + (a P' Q - P Q'), and y' = a y / P.
std::optional<BallSeries> SeriesRing::fractional_power(const BallSeries& base, const Rational& exponent) const {
  const Bounds radicand = body(base);
  if (radicand.signs().single() != 1) return std::nullopt;
  BallSeries result{{}, {}, order_of(base)};
  const Ball a = ball_of(exponent);
  arb_poly_pow_arb_series(result.terms, base.terms, a, result.order, Float::bits());
  const Bounds values = atomopt::power(exponent > 0 ? radicand : reciprocal(radicand), abs(exponent));
  const Size residual = size_of(a) * integrated_residual(slope_terms(base.terms), result.terms, result.order) +
                        integrated_residual(base.terms, slope_terms(result.terms), result.order);
  result.tail = largest_size(values) * largest_size(reciprocal(radicand)) *
                (size_of(a) * base.tail + residual * largest_size(reciprocal(values)));
  return result;
}

std::optional<BallSeries> SeriesRing::integrated(BallFunction function, const BallSeries& argument,
                                                 std::optional<BallSeries> slope, const Bounds& slopes) const {
  if (!slope) return std::nullopt;
  BallSeries result = product({slope_terms(argument.terms)}, std::move(*slope));
  result.truncate(argument.order - 1);
  result.order = argument.order;
  arb_poly_integral(result.terms, result.terms, Float::bits());
  arb_poly_set_coeff_arb(result.terms, 0, applied(function, argument.term(0)));
  result.tail = result.tail / ball_of(Rational(result.order)) + largest_size(slopes) * argument.tail;
  return result;
}

// The argument differs from its first term by at most `reach` |t|.
BallSeries SeriesRing::composed(const std::vector<Bounds>& at_center, const Bounds& next,
                                const BallSeries& argument) const {
  BallSeries step = argument;
  arb_poly_set_coeff_si(step.terms, 0, 0);
  const Ball one = ball_of(Rational(1));
  BallSeries result = constant(at_center.back().ball());
  for (int k = count(at_center) - 2; k >= 0; --k) {
    const BallSeries higher = product(std::move(result), step);
    const BallSeries term = constant(at_center[k].ball());
    result = sum({{one, &higher}, {one, &term}});
  }
  result.truncate(argument.order);
  Size reach = size_from(step.terms, 0) + step.tail;
  if (mag_is_zero(reach) != 0) return result;
  mag_pow_ui(reach, reach, argument.order);
  result.tail = result.tail + reach * largest_size(next);
  return result;
}

BallSeries SeriesRing::plus_square(int constant_term, int sign, const BallSeries& argument) const {
  const BallSeries one = constant(ball_of(Rational(1)));
  const BallSeries square = product(argument.without_tail(), argument.without_tail());
  return sum({{ball_of(Rational(constant_term)), &one}, {ball_of(Rational(sign)), &square}});
}

}  // namespace atomopt
