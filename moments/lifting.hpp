// Lifting: monomials in several variables as variables of their own.
#pragma once

#include "moments/blocks.hpp"

namespace atomopt {

/// The least order whose moments reach every degree in the problem.
int least_order(const MultivariateProblem& problem);

/// How many monomials have at most this degree.
double monomial_count(int variables, int degree);
/// By degree, and in dictionary order within a degree. The first is 1.
std::vector<Monomial> monomials_up_to(int variables, int degree);

/// The moment relaxation, without the objective's constant. Variable k is the moment of monomials_up_to(n, 2 order)[k].
SemidefiniteProgram moment_program(const MultivariateProblem& problem, int order);

/// Calls emit(monomial, coefficient) for each term of one * other * entry.
template <class Emit>
void expand_product(const Monomial& one, const Monomial& other, const MultivariatePolynomial& entry, Emit emit) {
  const Monomial pair = times(one, other);
  for (const auto& [monomial, value] : entry.terms()) emit(times(pair, monomial), value);
}

}  // namespace atomopt
