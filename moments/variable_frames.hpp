// How large the variables probably are, so that the semidefinite program can be scaled.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// All sizes are binary exponents.
class Magnitudes {
 public:
  explicit Magnitudes(const MultivariateProblem& problem);

  long of(const Monomial& monomial) const;
  /// Of its largest term.
  long of(const MultivariatePolynomial& polynomial) const;

 private:
  std::vector<long> variables_;
};

}  // namespace atomopt
