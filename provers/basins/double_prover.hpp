// Settles the easy case in doubles: one smooth minimizer that no constraint touches, as at a resonance.
#pragma once

#include "model/problem/scalar_problem.hpp"
#include "provers/balls/segment_search.hpp"
#include "provers/outcome.hpp"

namespace atomopt {

struct DoubleFindings {
  /// Nothing in any other case. A short minimizer or optimum is also left to the provers that can show it to be exact.
  std::optional<Outcome> outcome = {};
  /// Otherwise, perhaps, segments that cover the line.
  std::vector<ScreenedSegment> screened = {};
};

DoubleFindings prove_in_doubles(const ScalarProblem& problem, const Rational& tolerance, Watch& watch);

}  // namespace atomopt
