// Answers about problems with expressions: by exact signs where they are rational, else by enclosures.
#pragma once

#include "check/checker.hpp"
#include "duals/cover/profile.hpp"
#include "duals/cover/sweep.hpp"

namespace atomopt {

/// The proof is not yet checked. If the work is stopped, `so_far` has what is proven of the minimand.
ExpressionOutcome prove_expressions(const ScalarProblem& problem, const Rational& tolerance, AtomSearch& primal,
                                    Interval& so_far, Watch& watch);

/// The same with no exact algebra.
ExpressionOutcome prove_by_enclosures(const ScalarProblem& problem, const Rational& tolerance, AtomSearch& primal,
                                      Interval& so_far, Watch& watch);

/// From enclosures alone.
std::vector<FeasiblePart> traced_parts(const ScalarProblem& problem, Watch& watch);
std::vector<FeasiblePart> feasible_parts(const ScalarProblem& problem, Watch& watch);

/// With slopes, and true at least between these ends.
Profile profile_between(const ScalarProblem& problem, const Rational& from, const Rational& to, Watch& watch);

struct PointValue {
  bool is_feasible = false;
  /// Of the minimand, where it is shown to be defined.
  Interval bounds;
};
PointValue value_at(const ScalarProblem& problem, const Rational& x, long bits, Watch& watch);

}  // namespace atomopt
