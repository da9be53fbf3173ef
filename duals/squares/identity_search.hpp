// Solves the full dual for a Z that survives rounding.
#pragma once

#include "duals/squares/gram_factors.hpp"
#include "sdp/solver.hpp"

namespace atomopt {

struct IdentityLimits {
  /// By default, ten above the problem's own.
  std::optional<int> most_degree;
  int least_degree = 1;
  WorkBudget& budget;
};

/// Squares that sum to `target`, which is about `slack` or more on the feasible set. Degrees are tried in turn.
std::optional<Squares> search_identity(const Problem& problem, const Polynomial& target, const Rational& slack,
                                       const IdentityLimits& limits, Watch& watch);

}  // namespace atomopt
