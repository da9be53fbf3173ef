// Every local extremum and every root, with a proof that none is missing.
#pragma once

#include <atomopt/solve.hpp>

namespace atomopt {

enum class ListStatus { undecided, complete, infeasible };
std::string_view to_string(ListStatus status);

struct ListOptions {
  Control control = {};
};

/// What both answers have. The checker has accepted each listed point, even if the status is undecided.
struct Listing {
  ListStatus status = ListStatus::undecided;
  /// Why it is undecided.
  std::string reason;
  StopReason stop_reason = StopReason::none;
  /// What stays in doubt. Elsewhere the lists are whole.
  std::vector<Extent> open = {Extent()};
  /// Empty if the call was stopped.
  Proof proof;
  /// As in Solution.
  std::optional<Rational> period;
};

struct Extrema : Listing {
  /// Strict and local, on the feasible set, and ascending. An isolated feasible point is both.
  std::vector<ListedPoint> minima;
  std::vector<ListedPoint> maxima;
  /// Where the function is constant.
  std::vector<FeasiblePart> flat;
  /// From the infimum to the supremum, as estimates. Nothing if there is no feasible point, or if an end is undecided.
  std::optional<Extent> range;
};

struct Roots : Listing {
  /// Ascending.
  std::vector<ListedPoint> roots;
  /// Where the function is 0 throughout. Their ends are not among the roots.
  std::vector<FeasiblePart> intervals;
};

/// Of the objective, whatever its sense. An eigenvalue or a norm there is bad input.
Extrema extrema(const ExpressionProblem& problem, const ListOptions& options = {});
Extrema extrema(const Problem& problem, const ListOptions& options = {});
Roots roots(const ExpressionProblem& problem, const ListOptions& options = {});
Roots roots(const Problem& problem, const ListOptions& options = {});

}  // namespace atomopt
