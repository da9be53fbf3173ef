// Verifies pieces and witnesses of any problem by enclosures.
#pragma once

#include "check/expression_proof.hpp"
#include "check/places.hpp"
#include "check/series_floor.hpp"
#include "model/problem/scalar_problem.hpp"

namespace atomopt {

struct Feasibility {
  Domain domain = Domain::everywhere;
  /// At an edge, the first node whose sign is open.
  int obstacle = no_node;
};

/// shift + weight * node. The minimand is the least of its branches, so that -|e| needs no cut at the roots of e.
struct Branch {
  std::optional<Rational> floor(Evaluator& evaluator) const;
  std::optional<SeriesFloor> series(Evaluator& evaluator) const;

  int node = 0;
  Rational weight = 1;
  Rational shift = 0;
};

class SegmentChecker {
 public:
  SegmentChecker(const ScalarProblem& problem, Watch& watch);

  const std::vector<Branch>& branches() const { return branches_; }
  Feasibility feasibility(Evaluator& evaluator) const;

  Domain feasibility_at(const Place& point, long bits) const;
  /// Whether all the constraints hold throughout, wherever the minimand may be defined.
  bool meets_constraints(const Segment& segment) const;
  /// Without `lower`, only infeasibility rules a point out.
  bool rules_out(const EnclosedPiece& piece, const std::optional<Rational>& lower, Lows* lows = nullptr) const;
  /// A bound of the minimand at some feasible point of the witness, or of its limits toward the anchor.
  std::optional<Rational> ceiling(const EnclosedPiece& witness) const;
  bool shows_unbounded(const EnclosedPiece& witness) const;

  /// The node whose signs make the cases, if the segment has one that is defined and continuous throughout.
  std::optional<int> pivot(const Segment& segment) const;
  /// The same, if it also has opposite signs at the ends.
  std::optional<int> crossing(const Segment& segment) const;

 private:
  bool rules_out(Evaluator& evaluator, const std::optional<Rational>& lower) const;
  /// The same, and notes the lows.
  bool rules_out(Evaluator& evaluator, const Segment& segment, const Rational& lower, Lows& lows) const;

  const ScalarProblem& problem_;
  Watch& watch_;
  std::vector<Branch> branches_;
};

}  // namespace atomopt
