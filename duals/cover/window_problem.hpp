// A problem at one working precision, with the local descent that polishes candidates.
#pragma once

#include "duals/check/box.hpp"
#include "duals/cover/polynomial_constraint.hpp"
#include "duals/cover/series.hpp"

namespace atomopt {

/// Where a descent ends.
template <class Real>
struct StationaryPoint {
  enum class Kind { critical, boundary, box_end };
  Kind kind = Kind::critical;
  Real position = 0;
  /// For a boundary, the constraint that stops the descent.
  int constraint = 0;
  /// For a boundary or a box end, the direction in which the objective falls.
  int downhill = 0;
};

template <class Real>
class WindowProblem {
 public:
  /// The window is rounded outward.
  WindowProblem(const Problem& source, const Box& bounds, const Rational& window_from, const Rational& window_to);
  WindowProblem(const WindowProblem&) = delete;

  Series<Real> objective() const { return rounded.objective.entry(); }
  /// The first of the curved constraints that does not look strictly satisfied.
  std::optional<int> violated_at(const Real& x);
  /// Whether the window ends at the box in this direction.
  bool ends_at_box(int direction) const { return at_box_[direction > 0 ? 1 : 0]; }
  const Real& edge(int direction) const { return direction < 0 ? from : to; }

  /// Goes downhill from a feasible point, with Newton's method for the last digits. `stride` is the first step.
  std::optional<StationaryPoint<Real>> descend(Real x, Real stride);

  const Problem& problem;
  const Box& box;
  const RoundedProblem<Real> rounded;
  const RoundedMatrix<Real> slope;
  const Real from;
  const Real to;
  /// The constraints that are neither linear nor constant and true.
  std::vector<int> curved;
  std::vector<PolynomialConstraint<Real>> gauges;

 private:
  std::array<bool, 2> at_box_{};
};

}  // namespace atomopt
