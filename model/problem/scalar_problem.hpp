// A problem with expressions in the form that its proofs are about: a tape, and conditions on the signs of its nodes.
#pragma once

#include <atomopt/problem.hpp>

#include "model/expression/tape.hpp"
#include "model/numbers/sign_set.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// The node is defined and has one of these signs.
struct SignCondition {
  int node = 0;
  SignSet allowed;
};

/// All the conditions of some case hold.
using SignCases = std::vector<std::vector<SignCondition>>;

struct ScalarProblem {
  /// A matrix constraint becomes conditions on the coefficients of det(tI + G), as in proofs of format 1.
  ScalarProblem(const ExpressionProblem& problem, Watch& watch, Powers powers = Powers::expanded,
                Sums sums = Sums::written_out);

  Tape tape;
  int minimand = 0;
  std::vector<SignCases> constraints;
  /// Those constraints that are matrices of polynomials, as they were given.
  std::vector<Constraint> matrices;
  /// Whether its nodes are those of with_waves_factored.
  bool has_factored_waves = false;
};

}  // namespace atomopt
