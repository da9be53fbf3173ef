// From an atom to the stationary point below it, with Newton's method for the last digits.
#pragma once

#include "duals/cover/window_problem.hpp"

namespace atomopt {

/// A root between a point where `evaluate` is positive and one where it is not: Newton's method, kept in the bracket.
/// It starts at x. `evaluate` gives the value, its slope, and the size below which the value is noise.
template <class Real, class Evaluate>
Real bracketed_root(Real positive, Real negative, Real x, Evaluate evaluate) {
  // Newton's method needs about ten steps. The rest are for the halvings that stand in where it fails.
  constexpr int most_root_steps = 80;
  Real last_move = 2 * abs(negative - positive);
  for (int iteration = 0; iteration < most_root_steps; ++iteration) {
    const auto [value, slope, noise] = evaluate(x);
    (value > 0 ? positive : negative) = x;
    Real next = x - value / slope;
    if (abs(value) <= noise || abs(next - x) <= 2 * unit_roundoff<Real>() * abs(x)) {
      return std::min(positive, negative) <= next && next <= std::max(positive, negative) ? next : x;
    }
    const bool stays_inside = std::min(positive, negative) < next && next < std::max(positive, negative);
    const bool converges = 4 * abs(next - x) <= 3 * last_move;
    if (!stays_inside || !converges) {
      next = positive / 2 + negative / 2;
      if (next == positive || next == negative) break;
    }
    last_move = abs(next - x);
    x = std::move(next);
  }
  return x;
}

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
