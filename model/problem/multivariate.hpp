// Helpers on polynomials in several variables.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

Monomial times(const Monomial& left, const Monomial& right);
MultivariatePolynomial as_polynomial(const Monomial& monomial);
std::string variable_name(int index, const std::vector<std::string>& names);
/// One more than the highest variable that the problem uses or names.
int variable_count(const MultivariateProblem& problem);
/// The highest degree in the objective and the constraints.
template <class Entry>
int highest_degree(const BasicProblem<Entry>& problem) {
  int degree = problem.objective().degree();
  for (const auto& constraint : problem.constraints()) degree = std::max(degree, constraint.matrix.degree());
  return std::max(degree, 0);
}

}  // namespace atomopt
