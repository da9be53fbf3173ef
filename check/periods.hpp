// Problems that repeat: the variable occurs only in waves with a common period, and in bounds from one side.
#pragma once

#include <atomopt/parts.hpp>

#include "check/waves.hpp"
#include "model/problem/scalar_problem.hpp"

namespace atomopt {

/// The line, or the ray that the linear bounds of a problem leave of it.
struct Ray {
  /// Nothing if there are bounds from both sides.
  static std::optional<Ray> of(const ScalarProblem& problem, Watch& watch);

  /// An estimate of its end. On the line, 0.
  Rational start = 0;
  int direction = 1;
  bool excludes_start = false;
  /// The indices of those constraints.
  std::vector<int> bounds = {};
};

/// What linear bounds from both sides leave of the line. Its ends are estimates.
struct BoundedSpan {
  static std::optional<BoundedSpan> of(const ScalarProblem& problem, Watch& watch);

  Rational from;
  Rational to;
  /// The indices of those constraints.
  std::vector<int> bounds;
};

/// The one in which points are listed runs from the start of the ray.
struct Period : WavePeriod {
  /// Of the minimand, the feasible set needs only the domain to repeat.
  enum class Of { values, feasibility };
  static std::optional<Period> of(const ScalarProblem& problem, Of repeating, Watch& watch);

  Ray ray;
};

/// Throws Rejected if there is none.
Period required_period(const ExpressionProblem& problem, Period::Of repeating, Watch& watch);
/// With the window in place of the bounds, which leaves the values as they are. Throws Rejected if it is too short.
ExpressionProblem on_window(const ExpressionProblem& problem, const Period& period, const Extent& window);

/// Throws Rejected unless there is a span, and it is shown to hold an interval of this length.
ExpressionProblem without_span(const ExpressionProblem& problem, const Rational& length, Watch& watch);

/// With the objective 0. If this is infeasible, so is the problem.
ExpressionProblem constraints_alone(const ExpressionProblem& problem);

/// Those of the minimand and of all the conditions.
Waves waves_of(const ScalarProblem& problem);
/// With its waves held at their values at `phase`. Throws Rejected unless they have a common period.
ScalarProblem frozen_problem(const ScalarProblem& problem, const Rational& phase, Watch& watch);

}  // namespace atomopt
