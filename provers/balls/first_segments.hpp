// The line, cut at the ends that the linear constraints set.
#pragma once

#include "model/problem/scalar_problem.hpp"
#include "provers/balls/cutting.hpp"

namespace atomopt {

/// Only a linear constraint is enclosed there. The segments inside have more terms.
inline constexpr int order_outside_the_box = 2;

/// Ascending. The cuts prove nothing; they only spare a search for these ends.
Segments first_segments(const ScalarProblem& problem, const Cutter& cutter);

}  // namespace atomopt
