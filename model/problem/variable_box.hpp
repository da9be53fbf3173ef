// The bounds that constraints put on each of several variables, and polynomials about a center.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// A missing end is infinite.
struct VariableRange {
  bool is_finite() const { return lower && upper; }

  std::optional<Rational> lower = {};
  std::optional<Rational> upper = {};
};
using VariableBox = std::vector<VariableRange>;

/// Holds every feasible point. It rests on the constraints that are sums of terms a x^2 + b x in one variable each:
/// plain bounds, linear constraints, balls and x^2 == x. Stored proofs need it never to grow wider.
VariableBox implied_box(const MultivariateProblem& problem);

/// x - lower for direction 1, and upper - x for -1. Nothing if the box has no such side.
std::optional<MultivariatePolynomial> side_of(const VariableBox& box, int variable, int direction);

/// The polynomial in t, where x = center + t. A short list counts as filled up with zeros.
MultivariatePolynomial about_center(const MultivariatePolynomial& polynomial, const std::vector<Rational>& center);
/// The cost of that, in short terms.
double centering_work(const MultivariatePolynomial& polynomial, const std::vector<Rational>& center);

/// A lower bound on a polynomial in t while x lies in the box, term by term. Nothing if a variable lacks a bound.
std::optional<Rational> floor_in_box(const MultivariatePolynomial& centered, const std::vector<Rational>& center,
                                     const VariableBox& box);

}  // namespace atomopt
