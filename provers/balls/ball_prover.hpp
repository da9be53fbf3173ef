// Answers any problem with expressions by enclosures in balls, or says where it cannot.
#pragma once

#include "provers/balls/segment_search.hpp"
#include "provers/outcome.hpp"

namespace atomopt {

/// The search goes on from the screened segments, if there are any. Nothing if the tape keeps the powers of
/// polynomials and the optimum may be 0, which only exact algebra can tell.
std::optional<Outcome> prove_in_balls(const ScalarProblem& problem, const std::vector<ScreenedSegment>& screened,
                                      AtomSearch& primal, Request& request);

/// With slopes, and true between these ends.
Profile traced_between(const ScalarProblem& problem, const Rational& from, const Rational& to, Watch& watch);

struct PointValue {
  bool is_feasible = false;
  /// Of the minimand, where it is shown to be defined.
  Interval bounds;
};
PointValue value_at(const ScalarProblem& problem, const Rational& x, long bits, Watch& watch);

}  // namespace atomopt
