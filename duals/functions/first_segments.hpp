// The line, cut at the ends that the linear constraints set.
#pragma once

#include "duals/functions/cutting.hpp"
#include "model/expression/scalar_problem.hpp"

namespace atomopt {

/// Ascending. The cuts prove nothing; they only spare a search for these ends.
Segments first_segments(const ScalarProblem& problem, const Cutter& cutter);

}  // namespace atomopt
