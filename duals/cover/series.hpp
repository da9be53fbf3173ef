// Plain floating-point values of series, for searches. Nothing here is rigorous.
#pragma once

#include "duals/cover/function.hpp"
#include "model/enclosure/doubles/rounded.hpp"

namespace atomopt {

template <class Real>
Jet<Real> operator+(const Jet<Real>& one, const Jet<Real>& other) {
  return {one.value + other.value, one.slope + other.slope, one.curvature + other.curvature};
}

template <class Real>
Jet<Real> operator-(const Jet<Real>& one, const Jet<Real>& other) {
  return {one.value - other.value, one.slope - other.slope, one.curvature - other.curvature};
}

template <class Real>
Jet<Real> operator+(Jet<Real> jet, const Real& constant) {
  jet.value += constant;
  return jet;
}

/// The product with the variable, which has the value x.
template <class Real>
Jet<Real> operator*(const Real& x, const Jet<Real>& jet) {
  return {x * jet.value, x * jet.slope + jet.value, x * jet.curvature + 2 * jet.slope};
}

/// One step of the three-term recurrence: x newer for powers, and 2 x newer - older for Chebyshev polynomials, where
/// the step next to degree 0 has no factor 2. A value is a number, a jet, or an array of numbers for an array of
/// points.
template <class Point, class Value>
Value recurrence_step(Basis basis, bool next_to_zero, const Point& x, const Value& newer, const Value& older) {
  Value product = x * newer;
  if (basis == Basis::monomial) return product;
  if (next_to_zero) return product - older;
  return product + (product - older);
}

/// Horner's or Clenshaw's sum, which runs the recurrence downward.
template <class Real, class Point, class Value>
Value sum_series(const Series<Real>& series, const Point& x, const Value& zero) {
  Value newer = zero;
  Value older = zero;
  for (int k = count(series.coefficients) - 1; k >= 0; --k) {
    Value next = recurrence_step(series.basis, k == 0, x, newer, older) + series.coefficients[k];
    older = std::move(newer);
    newer = std::move(next);
  }
  return newer;
}

template <class Real>
Jet<Real> jet_at(const Series<Real>& series, const Real& x) {
  return sum_series(series, x, Jet<Real>());
}

/// The first basis polynomials at x, from the recurrence run upward. For many series at one point.
template <class Real>
void basis_at(Basis basis, const Real& x, std::span<Jet<Real>> jets) {
  const Jet<Real> zero;
  jets[0] = {1};
  for (int k = 1; k < count(jets); ++k)
    jets[k] = recurrence_step(basis, k == 1, x, jets[k - 1], k == 1 ? zero : jets[k - 2]);
}

}  // namespace atomopt
