// The scale that the user never has to pick.
#pragma once

#include <atomopt/solve.hpp>

#include "model/support/watch.hpp"
#include "moments/scaled_problem.hpp"

namespace atomopt {

/// The runs of feasible points among 257 evenly spaced ones: an estimate.
std::vector<FeasiblePart> sampled_parts(const Problem& problem, const Rational& from, const Rational& to, Watch& watch);

/// A frame that holds every minimizer, and not much beside the feasible set.
Frame natural_frame(const Problem& problem, Watch& watch);

/// The order that the user gave, or the least one. Refuses an order below `least` or past the limit of 1,000.
int chosen_order(std::optional<int> order, int fallback, int least);

}  // namespace atomopt
