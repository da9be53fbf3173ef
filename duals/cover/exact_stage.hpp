// Decides the regions that floating point cannot: degenerate points, exact zeros and sets without an interior.
#pragma once

#include "duals/cover/findings.hpp"
#include "duals/cover/sign_chart.hpp"

namespace atomopt {

class ExactStage {
 public:
  /// Charts the open regions, and adds the minimizers in them to the candidates.
  ExactStage(const Problem& problem, const Rational& tolerance, Findings& findings, SignChecker& signs, Watch& watch);

  /// The least upper end among this stage's candidates.
  const std::optional<Rational>& ceiling() const { return ceiling_; }
  /// A witness for any upper >= ceiling().
  Bracket witness(const Rational& upper);
  /// Covers the regions. `lower` is at most the optimum, or null for an infeasible problem.
  void close(const Rational* lower, std::vector<Piece>& pieces);

 private:
  Candidate enclose(SignChart& chart, int index, const Rational& tolerance);
  std::optional<SignPiece> try_piece(SignChart& chart, const Rational& from, const Rational& to, const Rational* lower);

  const Problem& problem_;
  SignChecker& signs_;
  Watch& watch_;
  std::vector<Condition> conditions_;
  std::vector<SignChart> charts_;
  std::optional<Rational> ceiling_;
  /// The chart and point that have the ceiling.
  std::pair<int, int> best_;
};

}  // namespace atomopt
