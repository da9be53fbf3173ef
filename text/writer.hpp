// Problem text from problems.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// The name of the variable of a problem in one variable.
template <class AnyProblem>
std::string variable_name(const AnyProblem& problem) {
  return problem.names().empty() ? "x" : problem.names().front();
}

std::string matrix_text(const PolynomialMatrix& matrix, const std::vector<std::string>& names);
std::string matrix_text(const MultivariateMatrix& matrix, const std::vector<std::string>& names);

/// Appends " + 3*factor" or the like to a sum. `number` is the coefficient as text, with its sign.
void append_term(std::string& sum, std::string_view number, std::string_view factor);

}  // namespace atomopt
