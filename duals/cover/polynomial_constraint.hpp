// How well a constraint holds at a point, in floating point. Nothing here is rigorous.
#pragma once

#include <memory>

#include "duals/check/taylor_model.hpp"
#include "model/definiteness.hpp"

namespace atomopt {

/// v' G v at a point, for the vector v that makes it least. For a scalar constraint v is 1.
template <class Real>
struct Margin {
  Real value = 0;
  Real slope = 0;
  /// The size of the rounding error in the value.
  Real noise = 0;
  /// v and its derivative.
  RoundedMultiplier<Real> direction;
};

/// Evaluates one constraint many times, in work space of its own.
template <class Real>
class PolynomialConstraint {
 public:
  explicit PolynomialConstraint(const RoundedMatrix<Real>& matrix);
  PolynomialConstraint(PolynomialConstraint&&) noexcept;
  ~PolynomialConstraint();

  /// Whether the matrix looks definite. Cheaper than margin().
  bool holds(const Real& x);
  /// Valid until the next call.
  const Margin<Real>& margin(const Real& x);

 private:
  struct Workspace;

  const RoundedMatrix<Real>& matrix_;
  std::unique_ptr<Workspace> workspace_;
  /// The last result, and where it holds.
  Margin<Real> margin_;
  std::optional<Real> position_;
};

/// A vector with few bits that probably has v' A v < 0, or an empty one.
std::vector<Rational> negative_direction(const RationalRows& lower);

}  // namespace atomopt
