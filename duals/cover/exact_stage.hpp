// Decides the regions that floating point cannot: degenerate points, exact zeros and sets without an interior.
#pragma once

#include "duals/cover/findings.hpp"
#include "duals/cover/sign_chart.hpp"

namespace atomopt {

class ExactStage {
 public:
  /// Charts the open regions, lowest first, and adds the minimizers in them to the candidates.
  ExactStage(const Problem& problem, const Rational& tolerance, Findings& findings, SignChecker& signs, Watch& watch);

  /// Charts these too.
  void add(const std::vector<Region>& regions, Findings& findings);
  /// The regions that were not worth a chart, since floating point has shown them to lie above the ceiling.
  std::vector<Region>& passed_over() { return passed_over_; }

  /// The least upper end among this stage's candidates.
  const std::optional<Rational>& ceiling() const { return ceiling_; }
  /// A witness for any upper >= ceiling().
  Bracket witness(const Rational& upper);
  /// Covers the regions. `lower` is at most the optimum, or null for an infeasible problem.
  void close(const Rational* lower, std::vector<Piece>& pieces);

 private:
  void chart(const Region& region, Findings& findings);
  bool has_value(RealRoot& root, const Rational& value);
  Candidate enclose(SignChart& chart, int index);
  std::optional<SignPiece> try_piece(SignChart& chart, const Rational& from, const Rational& to, const Rational* lower);
  SignPiece piece_around(SignChart& chart, RealRoot& root, const Rational* lower);

  const Problem& problem_;
  Rational tolerance_;
  SignChecker& signs_;
  Watch& watch_;
  std::vector<Condition> conditions_;
  Condition slope_;
  std::vector<SignChart> charts_;
  std::vector<Region> passed_over_;
  /// The gcd of a defining polynomial, which is held so that its address stays its own, and the objective less a value.
  std::map<std::pair<const Polynomial::Storage*, Rational>, std::pair<Polynomial, Polynomial>> common_factors_;
  /// For a piece without a root. At a root, the zero of a square factor may be needed.
  Reason objective_reason_;
  std::optional<Rational> ceiling_;
  /// The chart and point that have the ceiling.
  std::pair<int, int> best_;
};

}  // namespace atomopt
