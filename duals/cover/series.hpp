// Plain floating-point values and derivatives, for searches. Nothing here is rigorous.
#pragma once

#include "duals/check/rounded.hpp"

namespace atomopt {

template <class Real>
struct Jet {
  Real value = 0;
  Real slope = 0;
  Real curvature = 0;
};

/// Horner's or Clenshaw's recurrence, differentiated twice.
template <class Real>
Jet<Real> jet_at(const Series<Real>& series, const Real& x) {
  Jet<Real> newer;
  Jet<Real> older;
  for (int k = count(series.coefficients) - 1; k >= 0; --k) {
    Jet<Real> next{x * newer.value, x * newer.slope + newer.value, x * newer.curvature + 2 * newer.slope};
    if (series.basis == Basis::chebyshev) {
      const Real factor = k > 0 ? 2 : 1;
      next = {factor * next.value - older.value, factor * next.slope - older.slope,
              factor * next.curvature - older.curvature};
      older = std::move(newer);
    }
    next.value += series.coefficients[k];
    newer = std::move(next);
  }
  return newer;
}

/// The first values.size() basis polynomials at x, and their derivatives.
template <class Real>
void basis_at(Basis basis, const Real& x, std::span<Real> values, std::span<Real> slopes) {
  values[0] = 1;
  slopes[0] = 0;
  for (int k = 1; k < count(values); ++k) {
    values[k] = x * values[k - 1];
    slopes[k] = x * slopes[k - 1] + values[k - 1];
    if (basis == Basis::chebyshev && k > 1) {
      values[k] = 2 * values[k] - values[k - 2];
      slopes[k] = 2 * slopes[k] - slopes[k - 2];
    }
  }
}

}  // namespace atomopt
