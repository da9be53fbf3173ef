// The checker. It searches for nothing and trusts nothing in a proof. Each call returns, or throws Rejected or
// PastLimit.
#pragma once

#include "check/proof.hpp"
#include "model/problem/scalar_problem.hpp"

namespace atomopt {

void verify(const MultivariateProblem& problem, const LagrangianProof& proof, Watch& watch);
/// With `lows`, whose `upper` must be that of the proof, these note where the minimizers can be.
void verify(const Problem& problem, const UnivariateProof& proof, Watch& watch, Lows* lows = nullptr);
void verify(const ExpressionProblem& problem, const ExpressionProof& proof, Watch& watch, Lows* lows = nullptr);
void verify(const ScalarProblem& problem, const ExpressionProof& proof, Watch& watch, Lows* lows = nullptr);

/// The redundant constraint that a consequence stands for: polynomial >= 0, or polynomial = 0.
struct Derived {
  MultivariatePolynomial polynomial;
  bool is_equality = false;
};
Derived derive(const MultivariateProblem& problem, const VariableBox& box, const Consequence& consequence);
/// What a Gram term multiplies.
MultivariateMatrix weight_of(const MultivariateProblem& problem, const VariableBox& box, int constraint,
                             std::optional<int> between);
/// What the terms of a proof leave over, in x - center.
MultivariatePolynomial rest_of(const MultivariateProblem& problem, const LagrangianProof& proof, Watch& watch);

/// Bounds on the optimum. A missing one is not claimed.
struct Interval {
  /// The bounds of the minimand as those of the objective.
  Interval in_sense(Sense sense) const;
  /// Rounded outward; empty for a missing bound.
  std::string lower_text(int digits) const { return lower ? to_decimal(*lower, digits, Rounding::down) : ""; }
  std::string upper_text(int digits) const { return upper ? to_decimal(*upper, digits, Rounding::up) : ""; }

  std::optional<Rational> lower = {};
  std::optional<Rational> upper = {};
};

/// What a proof in one variable claims, whether or not it is true. The bounds are those of the minimand.
struct Claim {
  Status status = Status::infeasible;
  Interval bounds = {};
};
Claim claim_of(const Proof::Content& content);
/// The claim of any proof of `solve`, without its places. Polynomials have a proof of expressions only if that keeps
/// their powers.
void verify_value(const Problem& problem, const Proof::Content& content, Watch& watch, Lows* lows);
void verify_value(const ExpressionProblem& problem, const Proof::Content& content, Watch& watch, Lows* lows);

}  // namespace atomopt
