// Proves the optimum of an eigenvalue or a norm through the sets on which it lies below a level.
#pragma once

#include "provers/outcome.hpp"

namespace atomopt {

/// How the route treats problems without such an objective. The proofs are not checked, and all have one form.
struct PlainMethods {
  std::function<Outcome(const ExpressionProblem&)> prove;
  std::function<std::vector<FeasiblePart>(const ExpressionProblem&)> feasible_parts;
};

Outcome prove_by_levels(const ExpressionProblem& problem, const PlainMethods& plain, Request& request);

}  // namespace atomopt
