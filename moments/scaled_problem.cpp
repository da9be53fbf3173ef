#include "moments/scaled_problem.hpp"

#include <algorithm>

#include "model/polynomial/algebra.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/problem/reshaping.hpp"

namespace atomopt {
namespace {

/// An unknown exponent compares below every known one.
std::optional<long> largest_exponent(const Polynomial& polynomial) {
  std::optional<long> largest;
  for (int k = 0; k <= polynomial.degree(); ++k) largest = std::max(largest, coefficient_exponent(polynomial, k));
  return largest;
}

}  // namespace

ScaledProblem::ScaledProblem(const Problem& original, Frame target_frame, Basis target_basis)
    : frame(std::move(target_frame)), basis(target_basis), problem(Problem::minimize(0)) {
  const Problem moved = in_frame(original, frame, basis);
  Polynomial objective = moved.objective();
  objective_offset = objective.coefficient(0);
  objective = objective - objective_offset;
  objective_scale = power_of_two(largest_exponent(objective).value_or(0));
  problem = Problem::minimize(objective / objective_scale);
  for (const Constraint& constraint : moved.constraints()) {
    const PolynomialMatrix& matrix = constraint.matrix;
    std::optional<long> largest;
    for_each_entry(matrix, [&](const Polynomial& entry) { largest = std::max(largest, largest_exponent(entry)); });
    const Rational& scale = constraint_scales.emplace_back(power_of_two(largest.value_or(0)));
    problem.subject_to(
        {matrix.transformed([&](const Polynomial& entry) { return entry / scale; }), constraint.relation});
  }
}

Polynomial ScaledProblem::in_original_variable(const Polynomial& polynomial) const {
  return polynomial.substitute(affine(-frame.center / frame.radius, 1 / frame.radius)).in_basis(Basis::monomial);
}

bool is_even(const Problem& problem) {
  bool even = true;
  const auto visit = [&](const Polynomial& polynomial) {
    even = even && (polynomial - reflected(polynomial)).is_zero();
  };
  for_each_entry(problem, visit);
  return even;
}

}  // namespace atomopt
