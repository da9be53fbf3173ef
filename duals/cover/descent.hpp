// From an atom to the stationary point below it, with Newton's method for the last digits.
#pragma once

#include "duals/cover/window_problem.hpp"

namespace atomopt {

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

/// Goes downhill from a feasible point, in strides that start at `stride` and double.
template <class Real>
std::optional<StationaryPoint<Real>> descend(WindowProblem<Real>& problem, Real x, Real stride);

}  // namespace atomopt
