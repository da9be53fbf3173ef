// Verifies pieces and witnesses of rational problems. Values here are keys, with the outer root taken off.
#pragma once

#include "check/stretch_signs.hpp"

namespace atomopt {

class StretchChecker {
 public:
  /// Without `lower`, only infeasibility rules a point out.
  StretchChecker(const ScalarProblem& keyed, std::optional<Rational> lower, Watch& watch)
      : parts_(keyed, watch), lower_(std::move(lower)), cache_(watch) {}

  bool rules_out(const Rational& point);
  bool rules_out(const SignStretch& stretch);
  /// Whether the witness is feasible with a value of at most `upper`, or with the limit minus infinity if there is
  /// none.
  bool attains(const SignStretch& witness, int side, const std::optional<Rational>& upper);

  /// The polynomials whose signs the last stretch left open.
  const std::vector<Polynomial>& open_signs() const { return cache_.open; }

 private:
  bool rules_out(SignOracle& oracle);

  FractionParts parts_;
  std::optional<Rational> lower_;
  SignCache cache_;
  std::map<const Fraction*, Polynomial> above_lower_;
};

}  // namespace atomopt
