// Pictures, as SVG text.
#pragma once

#include <atomopt/lists.hpp>
#include <atomopt/relaxation.hpp>
#include <atomopt/solve.hpp>

namespace atomopt {

/// The objective, the feasible set, the minimizers and the bound. After Method::moments, also the atoms and weights.
std::string plot_solution(const Problem& problem, const Solution& solution);
std::string plot_solution(const ExpressionProblem& problem, const Solution& solution);

/// The function with its listed points.
std::string plot_solution(const ExpressionProblem& problem, const Extrema& result);
std::string plot_solution(const ExpressionProblem& problem, const Roots& result);
/// The set with its ends, and the first few constraints. A small matrix is drawn as its least eigenvalue.
std::string plot_solution(const ExpressionProblem& problem, const FeasibleSet& result);

/// The objective and the constraints beside their Taylor truncations of order 2 * order about the point.
/// A matrix constraint is drawn as its least eigenvalue.
std::string plot_truncation(const Problem& problem, const Rational& point, int order);

}  // namespace atomopt
