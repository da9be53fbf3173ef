// The ranges of a function and its first two derivatives on an interval.
#pragma once

#include "model/enclosure/doubles/double_range.hpp"

namespace atomopt {

struct DoubleJet {
  static DoubleJet constant(DoubleRange value) { return {value, true, {0, 0}, {0, 0}}; }

  /// Holds wherever the function is defined.
  DoubleRange value = {};
  /// Whether it is defined and smooth throughout, and the derivatives were asked for. Otherwise they mean nothing.
  bool is_smooth = false;
  DoubleRange slope = {};
  DoubleRange curvature = {};
};

inline DoubleJet operator-(const DoubleJet& u) { return {-u.value, u.is_smooth, -u.slope, -u.curvature}; }

inline DoubleJet operator+(const DoubleJet& u, const DoubleJet& v) {
  if (!u.is_smooth || !v.is_smooth) return {u.value + v.value};
  return {u.value + v.value, true, u.slope + v.slope, u.curvature + v.curvature};
}

inline DoubleJet operator*(DoubleRange factor, const DoubleJet& u) {
  if (!u.is_smooth) return {factor * u.value};
  return {factor * u.value, true, factor * u.slope, factor * u.curvature};
}

inline DoubleJet operator*(const DoubleJet& u, const DoubleJet& v) {
  if (!u.is_smooth || !v.is_smooth) return {u.value * v.value};
  return {u.value * v.value, true, u.slope * v.value + u.value * v.slope,
          u.curvature * v.value + 2 * (u.slope * v.slope) + u.value * v.curvature};
}

/// From the derivatives of q v = u.
inline DoubleJet operator/(const DoubleJet& u, const DoubleJet& v) {
  const DoubleRange inverse = reciprocal(v.value);
  const DoubleRange q = u.value * inverse;
  if (!u.is_smooth || !v.is_smooth || v.value.sign() == 0) return {q};
  const DoubleRange slope = (u.slope - q * v.slope) * inverse;
  return {q, true, slope, (u.curvature - 2 * (slope * v.slope) - q * v.curvature) * inverse};
}

inline DoubleJet square(const DoubleJet& u) {
  if (!u.is_smooth) return {square(u.value)};
  return {square(u.value), true, 2 * (u.value * u.slope), 2 * (square(u.slope) + u.value * u.curvature)};
}

/// From the derivatives of r^2 = u.
inline DoubleJet sqrt(const DoubleJet& u) {
  const DoubleRange r = sqrt(u.value);
  if (!u.is_smooth || u.value.sign() <= 0) return {r};
  const DoubleRange inverse = reciprocal(2 * r);
  const DoubleRange slope = u.slope * inverse;
  return {r, true, slope, (u.curvature - 2 * square(slope)) * inverse};
}

inline DoubleJet abs(const DoubleJet& u) {
  if (u.value.sign() == 0) return {abs(u.value)};
  return u.value.sign() > 0 ? u : -u;
}

/// Of u(factor * x), given that of u.
inline DoubleJet of_scaled_variable(const DoubleJet& u, DoubleRange factor) {
  return {u.value, u.is_smooth, factor * u.slope, square(factor) * u.curvature};
}

/// The exponent must be positive.
inline DoubleJet power(const DoubleJet& u, int exponent) {
  if (exponent == 1) return u;
  const DoubleJet even = square(power(u, exponent / 2));
  return exponent % 2 == 0 ? even : even * u;
}

}  // namespace atomopt
