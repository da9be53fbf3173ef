// Polynomial problems that are better enclosed as they were written than expanded.
#pragma once

#include "provers/expression_prover.hpp"

namespace atomopt {

/// Whether it has long powers, products or sparse terms, and nothing that enclosures handle badly.
bool is_better_as_written(const Problem& problem);

/// For a tape that keeps its powers. It stops as unresolved wherever exact algebra could tell more.
ExpressionOutcome prove_as_written(const ScalarProblem& problem, const Rational& tolerance, AtomSearch& primal,
                                   Interval& so_far, Watch& watch);

}  // namespace atomopt
