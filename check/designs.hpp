// Verifies designs. On the upper side, each constraint with the values put in is a problem in one variable.
#pragma once

#include "check/checker.hpp"

namespace atomopt {

struct DesignMargin {
  /// Whether a proof with this claim shows the margin to hold.
  bool follows_from(const Claim& claim) const;

  int constraint = 0;
  /// Where exact arithmetic tells at once. Otherwise `problem` must be infeasible, or have no negative value.
  std::optional<bool> plainly_holds = {};
  ExpressionProblem problem = ExpressionProblem::minimize(0);
  bool is_strict = false;
};

/// One or more for each constraint, in order.
std::vector<DesignMargin> margins_at(const DesignProblem& problem, const std::vector<Rational>& values);
/// Bounds of the minimand there, which are equal if it is rational.
std::pair<Rational, Rational> minimand_at(const DesignProblem& problem, const std::vector<Rational>& values);
bool is_storable(const Rational& value, NumberType type);

/// Asks for a direction in which every constraint keeps holding and the minimand falls. Unknowns that C must store
/// cannot go far, and stay as they are.
DesignProblem direction_problem(const DesignProblem& problem);

void verify(const DesignProblem& problem, const DesignProof& proof, Watch& watch);

}  // namespace atomopt
