// The checker. It searches for nothing and trusts nothing in a proof. Each call returns or throws Rejected.
#pragma once

#include "duals/check/proof.hpp"

namespace atomopt {

void verify(const Problem& problem, const UnivariateProof& proof, Watch& watch);
void verify(const MultivariateProblem& problem, const LagrangianProof& proof, Watch& watch);

/// The redundant constraint that a consequence stands for: polynomial >= 0, or polynomial = 0.
struct Derived {
  MultivariatePolynomial polynomial;
  bool is_equality = false;
};
Derived derive(const MultivariateProblem& problem, const Consequence& consequence);

/// Bounds on the minimand as text in the problem's own sense, rounded outward.
struct Interval {
  std::string lower;
  std::string upper;
};
Interval interval_text(Sense sense, const std::optional<Rational>& lower, const std::optional<Rational>& upper,
                       int digits);

}  // namespace atomopt
