// Each variable as x = center + 2^exponent u, so that u is of the size of 1: by its box, or else by a guess.
#pragma once

#include "model/problem/variable_box.hpp"

namespace atomopt {

/// All sizes are binary exponents.
class VariableFrames {
 public:
  explicit VariableFrames(const MultivariateProblem& problem);

  const VariableBox& box() const { return box_; }
  /// Empty if it is 0.
  const std::vector<Rational>& center() const { return center_; }
  /// Whether an equality in the variable alone gives its square in lower terms.
  bool is_two_valued(int variable) const { return two_valued_[variable]; }
  int variables() const { return static_cast<int>(box_.size()); }

  long size_of(const Monomial& monomial) const;
  /// Of the largest term of a polynomial in x - center.
  long size_of(const MultivariatePolynomial& centered) const;

  /// In x - center.
  MultivariatePolynomial centered(const MultivariatePolynomial& polynomial) const {
    return about_center(polynomial, center_);
  }
  /// In u.
  MultivariatePolynomial scaled(const MultivariatePolynomial& polynomial) const;
  Rational x_at(int variable, double u) const;

 private:
  void choose_center(const MultivariateProblem& problem);

  VariableBox box_;
  std::vector<bool> two_valued_;
  std::vector<Rational> center_;
  std::vector<long> exponents_;
};

/// The variables that occur, ascending.
std::vector<int> variables_of(const MultivariateMatrix& matrix);

}  // namespace atomopt
