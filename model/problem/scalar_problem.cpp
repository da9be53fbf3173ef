#include "model/problem/scalar_problem.hpp"

#include "model/expression/characteristic.hpp"
#include "model/polynomial/definiteness.hpp"
#include "model/problem/problem_parts.hpp"

namespace atomopt {
namespace {

SignSet signs_for(Relation relation) { return {false, relation != Relation::positive, relation != Relation::zero}; }

SignCondition condition_on(Tape& tape, const Combination& value, Relation relation) {
  const int node = tape.add(value);
  const bool says_nonzero = tape[node].operation == Primitive::abs && relation == Relation::positive;
  return says_nonzero ? SignCondition{tape[node].operands.front(), {true, false, true}}
                      : SignCondition{node, signs_for(relation)};
}

std::vector<Combination> block_invariants(Tape& tape, const SquareRows<Combination>& g) {
  const auto times = [&](const Combination& one, const Combination& other) { return tape.product(one, other); };
  if (count(g) == 2) return {g[0][0] + g[1][1], times(g[0][0], g[1][1]) - times(g[0][1], g[0][1])};
  return characteristic_coefficients(
      g, [](const auto& /*adjugate*/) {}, Symmetry::symmetric, times);
}

std::vector<Combination> invariants_of(Tape& tape, const ExpressionMatrix& matrix, Watch& watch) {
  if (matrix.size() == 1) return {tape.lowered(matrix(0, 0))};
  if (const std::optional<PolynomialMatrix> polynomials = as_polynomials(matrix)) {
    const std::vector<Polynomial> all = invariants(*polynomials, watch);
    return {all.begin(), all.end()};
  }
  const auto is_zero = [](const Expression& entry) { return rational_value(entry) == 0; };
  std::vector<Combination> result;
  for (const std::vector<int>& rows : diagonal_blocks(matrix, is_zero)) {
    SquareRows<Combination> block(rows.size());
    for (int i = 0; i < count(rows); ++i) {
      for (int j = 0; j < count(rows); ++j)
        block[i].push_back(j < i ? block[j][i] : tape.lowered(matrix(rows[i], rows[j])));
    }
    std::ranges::move(block_invariants(tape, block), std::back_inserter(result));
  }
  return result;
}

}  // namespace

ScalarProblem::ScalarProblem(const ExpressionProblem& problem, Watch& watch, Powers powers, Sums sums)
    : tape(powers, sums), minimand(tape.add(problem.minimand())) {
  for (const Alternatives& constraint : problem.constraints()) {
    SignCases& cases = constraints.emplace_back();
    for (const std::vector<ExpressionConstraint>& parts : constraint.cases) {
      std::vector<SignCondition>& conditions = cases.emplace_back();
      for (const ExpressionConstraint& part : parts) {
        for (const Combination& invariant : invariants_of(tape, part.matrix, watch))
          conditions.push_back(condition_on(tape, invariant, part.relation));
        std::optional<PolynomialMatrix> matrix = part.matrix.size() > 1 ? as_polynomials(part.matrix) : std::nullopt;
        if (matrix) matrices.push_back({std::move(*matrix), part.relation});
      }
    }
  }
}

}  // namespace atomopt
