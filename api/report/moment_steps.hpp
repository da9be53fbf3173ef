// The steps of Pozdyayev's method, in the order of his paper.
#pragma once

#include "api/report/page.hpp"

namespace atomopt {

/// F(y), the atoms, the candidates and their duality intervals.
void print_moment_steps(Page& page, const Problem& problem, const MomentSteps& steps);
/// A row for each order, and a column for each point. All points have the same orders.
void print_duality_intervals(Page& page, const std::vector<std::string>& points,
                             const std::vector<const std::vector<DualResult>*>& duals);

}  // namespace atomopt
