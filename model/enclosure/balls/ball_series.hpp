// Taylor models in ball arithmetic. The remainder is relative, so that a common power of t cancels exactly.
#pragma once

#include "model/enclosure/balls/bounds.hpp"

namespace atomopt {

/// The function t^power (sum over k < order of c_k t^k + r(t) t^order), with constants c_k in the terms and |r| <=
/// tail.
struct BallSeries {
  /// Moves the terms from `length` on into the tail.
  void truncate(int length);
  /// The same function with a power that is no higher, and at most this order.
  BallSeries with_power(int lower_power, int most_order) const;
  /// Moves leading terms that are exactly 0 into the power.
  void strip_zeros();
  bool is_zero() const { return terms->length == 0 && mag_is_zero(tail) != 0; }
  bool is_finite() const;
  Ball term(int index) const;
  BallSeries without_tail() const { return {terms, {}, order}; }

  BallPolynomial terms = {};
  Size tail = {};
  int order = 1;
  /// 0 unless t is positive.
  int power = 0;
};

/// Operations on the series of one segment. They give nothing where the result is not shown to be smooth.
class SeriesRing {
 public:
  explicit SeriesRing(const Segment& segment);

  BallSeries constant(const Ball& value) const;
  BallSeries of(const Polynomial& in_powers_of_x) const;
  /// The range of the factor after t^power.
  Bounds body(const BallSeries& series) const;
  Bounds range(const BallSeries& series) const;

  BallSeries sum(const std::vector<std::pair<Ball, const BallSeries*>>& weighted) const;
  BallSeries product(BallSeries left, BallSeries right) const;
  std::optional<BallSeries> quotient(BallSeries top, BallSeries bottom) const;
  std::optional<BallSeries> power(BallSeries base, const Rational& exponent) const;
  std::optional<BallSeries> cbrt(BallSeries argument) const;

  /// Each of these needs the power 0.
  BallSeries exp(const BallSeries& argument) const;
  BallSeries wave(const BallSeries& argument, bool is_sine) const;
  std::optional<BallSeries> fractional_power(const BallSeries& base, const Rational& exponent) const;
  /// constant_term + sign P^2, for the terms P of the argument without its tail.
  BallSeries plus_square(int constant_term, int sign, const BallSeries& argument) const;
  /// f(P) = f(P(0)) + the integral of P' f'(P), where `slope` is the series of f'(P). All f' takes lies in `slopes`.
  std::optional<BallSeries> integrated(BallFunction function, const BallSeries& argument,
                                       std::optional<BallSeries> slope, const Bounds& slopes) const;
  /// By Taylor's theorem. `at_center` holds the coefficients of f at the first term of the argument, up to its order.
  /// The next coefficient lies in `next` at all the values of the argument.
  BallSeries composed(const std::vector<Bounds>& at_center, const Bounds& next, const BallSeries& argument) const;
  /// 1 / divisor.
  std::optional<BallSeries> inverse(BallSeries divisor) const {
    return quotient(constant(ball_of(Rational(1))), std::move(divisor));
  }

  int order() const { return order_; }

 private:
  /// A series without a tail is exact, and so has any order.
  int order_of(const BallSeries& series) const { return mag_is_zero(series.tail) != 0 ? order_ : series.order; }

  int order_;
  bool is_one_sided_;
  bool is_ray_;
  /// x = center + radius t, or radius / t on a ray.
  Ball center_;
  Ball radius_;
};

/// The sum of the sizes of the terms from `first` on.
Size size_from(const BallPolynomial& terms, int first);
/// The same for the product of two polynomials.
Size product_size_from(const BallPolynomial& left, const BallPolynomial& right, int first);
BallSeries operator-(BallSeries series);

}  // namespace atomopt
