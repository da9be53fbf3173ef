// What is added to a chart without a proof: values at its points, and guesses where a sliver is open.
#pragma once

#include "provers/charting.hpp"

namespace atomopt {

/// A sliver in doubt between a feasible and an infeasible gap is taken for one end, which is closed unless the relation
/// is strict. Nothing if anything else is open.
std::optional<std::vector<FeasiblePart>> estimated_feasible_set(const ExpressionProblem& problem, const Chart& chart,
                                                                Watch& watch);

/// Sets the objective's value at each of the extrema.
void add_values(const ExpressionProblem& problem, Lists& lists, FindChart find_chart, Watch& watch);

}  // namespace atomopt
