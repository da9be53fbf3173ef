// Verifies claims that rest on exact signs: sign pieces, rays, witnesses and unboundedness.
#pragma once

#include <map>

#include "check/proof.hpp"

namespace atomopt {

/// Whether a value with this sign meets the relation.
bool meets(Relation relation, int sign);
/// By exact elimination, which shares nothing with the invariants.
bool holds_at(const Constraint& constraint, const Rational& x);
bool is_feasible(const Problem& problem, const Rational& x);
/// The matrix of the coefficients of highest degree, with the sign that it has far out in a direction.
RationalRows leading_matrix(const PolynomialMatrix& matrix, int direction);

class SignChecker {
 public:
  SignChecker(const Problem& problem, Watch& watch) : problem_(problem), watch_(watch) {}

  /// Computed once for each constraint.
  const std::vector<Polynomial>& invariants_of(int constraint);

  /// Without `lower`, the objective rules nothing out. A piece joins `lows` unless the reasons that it needs also show
  /// that its feasible points are above the upper bound.
  bool rules_out(const SignPiece& piece, const Rational* lower, Lows* lows = nullptr);
  bool rules_out(const RayPiece& piece, const Rational* lower, Lows* lows = nullptr);
  /// Whether the witness is a feasible point, or a limit of them, with f <= upper.
  bool attains(const Bracket& witness, const Rational& upper);
  bool is_feasible_far_out(int direction);

  /// The polynomial whose sign the reason is about.
  Polynomial polynomial_of(const Reason& reason, const Rational* lower);

 private:
  bool sign_rules_out(const Reason& reason, int sign) const;

  const Problem& problem_;
  Watch& watch_;
  std::map<int, std::vector<Polynomial>> invariants_;
  /// f - lower, or its odd part.
  std::map<std::pair<Rational, bool>, Polynomial> above_lower_;
};

}  // namespace atomopt
