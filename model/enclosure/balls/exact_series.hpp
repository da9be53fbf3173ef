// The first terms of a series as exact numbers. They show which of the balls that hold 0 are 0.
#pragma once

#include "model/expression/tape.hpp"
#include "model/numbers/place.hpp"

namespace atomopt {

/// Nothing stands for a number whose form is not known, or too long.
using ExactTerm = std::optional<Symbolic>;

bool is_zero_term(const ExactTerm& term);
Rational binomial(const Rational& top, int index);

/// In powers of the distance from the anchor, or of 1 / |x| on a ray.
struct ExactSeries {
  /// The terms before `power` are 0, and those past the list are not known.
  ExactTerm term(int exponent) const;
  /// The same series without terms that are known to be 0.
  ExactSeries from(int exponent) const;

  int power = 0;
  std::vector<ExactTerm> terms = {};
};

/// Each operand must start at the power of its series of balls, and the node must have such a series too.
/// Nothing is known of a kink: it is left to the caller, who knows the signs.
ExactSeries exact_series(const TapeNode& node, const std::vector<ExactSeries>& operands, const Segment& segment,
                         int length);
ExactSeries operator*(const Rational& factor, ExactSeries series);

}  // namespace atomopt
