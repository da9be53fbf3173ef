// Makes the places of an optimum from the lows of its proof, and holds the list of minimizers against them.
#pragma once

#include "provers/charting.hpp"
#include "provers/outcome.hpp"

namespace atomopt {

/// Gives the outcome its places. A place that holds nothing of the list is joined to one that does, and noted in
/// `misses_a_place`. Throws Miscalculation if a listed point is shown to be worse than the tolerance allows.
/// `problem` is only asked for if the pieces have not shown enough.
void add_places(Outcome& outcome, const Lows& lows, const std::function<ExpressionProblem()>& problem,
                FindChart find_chart, Request& request);

}  // namespace atomopt
