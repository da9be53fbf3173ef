// All that the cover and the atoms know of an objective or a constraint, at one working precision.
#pragma once

#include "model/enclosure/doubles/taylor_model.hpp"

namespace atomopt {

/// A value with its first two derivatives. An estimate.
template <class Real>
struct Jet {
  Real value = 0;
  Real slope = 0;
  Real curvature = 0;
};

template <class Real>
class Function {
 public:
  virtual ~Function() = default;

  virtual Jet<Real> jet(const Real& x) const = 0;
  /// Estimates at many points.
  virtual std::vector<Real> values(const std::vector<Real>& points) const = 0;

  /// Rigorous, and exactly as the checker will find them.
  virtual TaylorModel<Real> enclose(const Span<Real>& span) const = 0;
  virtual TaylorModel<Real> enclose_slope(const Span<Real>& span) const = 0;

  /// The steps of one evaluation. The cover also takes it for about how often the function can turn.
  virtual int cost() const = 0;

  /// Nothing where the function has no exact values.
  virtual std::optional<Rational> exact_value(const Rational& x) const = 0;
  virtual std::optional<int> exact_slope_sign(const Rational& x) const = 0;
};

/// v' G v at a point, for the vector v that makes it least. For a scalar constraint v is 1. An estimate.
template <class Real>
struct Margin {
  Real value = 0;
  Real slope = 0;
  /// The size of the rounding error in the value.
  Real noise = 0;
  /// v and its derivative.
  RoundedMultiplier<Real> direction;
};

/// The same for a symmetric matrix G(x). A scalar has size 1.
template <class Real>
class ConstraintFunction {
 public:
  virtual ~ConstraintFunction() = default;

  virtual int size() const = 0;
  virtual Relation relation() const = 0;

  virtual Jet<Real> jet(int row, int column, const Real& x) const = 0;
  /// Whether G(x) looks definite. Cheaper than margin().
  virtual bool holds(const Real& x) = 0;
  /// Valid until the next call.
  virtual const Margin<Real>& margin(const Real& x) = 0;

  /// Of a scalar constraint itself, and of the term that a multiplier makes.
  virtual TaylorModel<Real> enclose(const Span<Real>& span) const = 0;
  virtual TaylorModel<Real> enclose(const RoundedMultiplier<Real>& multiplier, const Span<Real>& span) const = 0;

  /// Of one row.
  virtual int cost() const = 0;

  /// Whether G(x) is known to be exactly semidefinite and singular.
  virtual bool is_active_at(const Rational& x) const = 0;
};

}  // namespace atomopt
