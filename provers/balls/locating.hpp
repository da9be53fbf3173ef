// Finds the minimizers in the parts of a finished cover that come within the tolerance of the optimum.
#pragma once

#include "provers/balls/segment_search.hpp"
#include "provers/outcome.hpp"

namespace atomopt {

struct Located {
  Minimizers where;
  /// The least value at them. An estimate.
  Rational value;
};

/// Also offers each minimizer that is a short number to the search's incumbent.
Located locate_minimizers(const ScalarProblem& problem, SegmentSearch& search, const Rational& tolerance, Watch& watch);

}  // namespace atomopt
