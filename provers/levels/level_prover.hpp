// Minimizes an eigenvalue or a norm through the sets on which it lies below a level.
#pragma once

#include "provers/expression_prover.hpp"

namespace atomopt {

/// The objective must be spectral. Otherwise as prove_expressions.
ExpressionOutcome prove_by_levels(const ExpressionProblem& problem, const Rational& tolerance, AtomSearch& primal,
                                  Interval& so_far, Watch& watch);

}  // namespace atomopt
