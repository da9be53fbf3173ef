// Rigorous enclosures of polynomials on an interval. Every rounding error is bounded and carried along.
#pragma once

#include <algorithm>
#include <array>

#include "model/enclosure/doubles/rounded.hpp"

namespace atomopt {

/// An interval inside x = center + radius * t, low <= t <= high, with -1 <= low <= high <= 1.
template <class Real>
struct Span {
  /// Needs from <= center <= to.
  Span(const Real& from, const Real& to, const Real& middle);
  Span(const Real& from, const Real& to) : Span(from, to, std::clamp<Real>(from / 2 + to / 2, from, to)) {}

  Real center;
  Real radius = 0;
  Real low = 0;
  Real high = 0;
  /// The largest |x| in the interval.
  Real reach;
};

/// On a span, |p(x) - sum terms[j] t^j| <= noise + tail * |t|^order.
template <class Real>
struct TaylorModel {
  static constexpr int order = 8;

  /// `slack`, if given, bounds further errors in the coefficients.
  static TaylorModel of(const Series<Real>& series, const Span<Real>& span, std::span<const Real> slack = {});

  TaylorModel operator+(const TaylorModel& other) const;
  TaylorModel operator-() const;
  /// The product with constant + linear * t.
  TaylorModel times(const Real& constant, const Real& linear) const;

  /// A bound on |sum over j >= first of terms[j] t^j| + tail, up to rounding.
  Real size_from(int first) const;
  /// Minus infinity after an overflow.
  Real lower(const Span<Real>& span) const;
  Real upper(const Span<Real>& span) const { return -(-*this).lower(span); }

  std::array<Real, order> terms{};
  Real noise = 0;
  Real tail = 0;
};

/// The sign of a series at a double, or 0 if rounding may hide it. It costs a fraction of a model.
int shown_sign(const Series<double>& series, double x);

/// weight * v' G v, with v = vector + slope * (x - center). An empty slope is zero.
template <class Real>
struct RoundedMultiplier {
  TaylorModel<Real> enclose(const RoundedMatrix<Real>& matrix, const Span<Real>& span) const;
  /// The same from the model of a scalar constraint.
  TaylorModel<Real> applied_to(const TaylorModel<Real>& scalar, const Span<Real>& span) const;

  Real weight = 1;
  std::vector<Real> vector;
  std::vector<Real> slope;
};

}  // namespace atomopt
