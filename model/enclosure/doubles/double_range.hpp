// Interval arithmetic in doubles that round to nearest.
#pragma once

#include <algorithm>

#include "model/numbers/real.hpp"

namespace atomopt {

/// Holds a set of real numbers; by default, all of them. After an overflow an end may be NaN, which bounds nothing.
struct DoubleRange {
  static DoubleRange point(double value) { return {value, value}; }
  /// Moves ends that were rounded once outward. A step of 2^-52 |x| is at least the spacing of doubles at x, and the
  /// constant covers underflow without slow subnormal products.
  static DoubleRange widened(double from, double to) {
    return {from - (abs(from) * 0x1p-52 + 0x1p-500), to + (abs(to) * 0x1p-52 + 0x1p-500)};
  }
  static DoubleRange of(const Rational& value) {
    const double nearest = to_real<double>(value);
    return widened(nearest, nearest);
  }

  bool is_finite() const { return isfinite(upper - lower); }
  double middle() const { return (lower + upper) / 2; }
  double width() const { return upper - lower; }
  /// The largest absolute value. The range must be finite.
  double size() const { return std::max(-lower, upper); }
  /// 0 unless all members have one sign.
  int sign() const { return int{lower > 0} - int{upper < 0}; }

  double lower = -infinity<double>();
  double upper = infinity<double>();
};

inline DoubleRange operator-(DoubleRange operand) { return {-operand.upper, -operand.lower}; }

inline DoubleRange operator+(DoubleRange left, DoubleRange right) {
  return DoubleRange::widened(left.lower + right.lower, left.upper + right.upper);
}

inline DoubleRange operator-(DoubleRange left, DoubleRange right) { return left + -right; }

/// The factor must be finite.
inline DoubleRange operator*(double factor, DoubleRange range) {
  if (factor < 0) std::swap(range.lower, range.upper);
  return DoubleRange::widened(factor * range.lower, factor * range.upper);
}

[[gnu::always_inline]] inline DoubleRange operator*(DoubleRange left, DoubleRange right) {
  if (!left.is_finite() || !right.is_finite()) return {};
  const double a = left.lower * right.lower;
  const double b = left.lower * right.upper;
  const double c = left.upper * right.lower;
  const double d = left.upper * right.upper;
  return DoubleRange::widened(std::min(std::min(a, b), std::min(c, d)), std::max(std::max(a, b), std::max(c, d)));
}

inline DoubleRange reciprocal(DoubleRange operand) {
  return operand.sign() == 0 ? DoubleRange() : DoubleRange::widened(1 / operand.upper, 1 / operand.lower);
}

inline DoubleRange abs(DoubleRange operand) {
  if (!operand.is_finite()) return {};
  return {std::max({operand.lower, -operand.upper, 0.0}), operand.size()};
}

inline DoubleRange square(DoubleRange operand) {
  if (!operand.is_finite()) return {};
  const DoubleRange size = abs(operand);
  return DoubleRange::widened(size.lower * size.lower, size.upper * size.upper);
}

/// Also holds all that lies between them.
inline DoubleRange hull(DoubleRange one, DoubleRange other) {
  if (!one.is_finite() || !other.is_finite()) return {};
  return {std::min(one.lower, other.lower), std::max(one.upper, other.upper)};
}

/// Of the members that are not negative.
inline DoubleRange sqrt(DoubleRange operand) {
  if (!operand.is_finite()) return {};
  return DoubleRange::widened(sqrt(std::max(operand.lower, 0.0)), sqrt(std::max(operand.upper, 0.0)));
}

/// A lower bound of slope * s + bend * s^2 for 0 <= s <= reach. It is NaN after an overflow.
inline double least_of_parabola(double slope, double bend, double reach) {
  if (!isfinite(slope) || !isfinite(bend)) return -infinity<double>();
  const DoubleRange rise = reach * DoubleRange::point(bend);
  if (slope < 0 && bend > 0 && (DoubleRange::point(slope) + 2 * rise).upper > 0)
    return -(square(DoubleRange::point(slope)) * reciprocal(4 * DoubleRange::point(bend))).upper;
  // The vertex is no minimum inside, so an end is lowest.
  return std::min((reach * (DoubleRange::point(slope) + rise)).lower, 0.0);
}

}  // namespace atomopt
