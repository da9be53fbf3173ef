// Which part of the line and of the values to show of any function, and its values there.
#pragma once

#include "api/plot/panel.hpp"

namespace atomopt {

inline constexpr int plot_steps = 1280;

/// The feasible set if it is bounded; else its ends and the given places, with room toward each open side.
Range shown_range(const std::vector<FeasiblePart>& parts, std::vector<Rational> places);

struct Table {
  std::vector<std::optional<Rational>> values;
  /// Those at feasible points, or all if there are none. Ascending.
  std::vector<Rational> heights;
};
Table tabulate_objective(const ExpressionProblem& problem, const std::vector<FeasiblePart>& parts, const Range& x);
/// A narrow peak falls between two samples.
void pass_through(Table& table, const Range& x, const Rational& point, const Rational& value);

/// A pole would flatten all the rest, so the few values that lie far from the others are left out.
Range shown_heights(const std::vector<Rational>& ascending);

}  // namespace atomopt
