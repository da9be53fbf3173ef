#include "model/problem/scalar_problem.hpp"

#include "model/polynomial/definiteness.hpp"
#include "model/problem/problem_parts.hpp"

namespace atomopt {
namespace {

using CombinationRows = std::vector<std::vector<Combination>>;

SignSet signs_for(Relation relation) { return {false, relation != Relation::positive, relation != Relation::zero}; }

SignCondition condition_on(Tape& tape, const Combination& value, Relation relation) {
  const int node = tape.add(value);
  const bool says_nonzero = tape[node].operation == Primitive::abs && relation == Relation::positive;
  return says_nonzero ? SignCondition{tape[node].operands.front(), {true, false, true}}
                      : SignCondition{node, signs_for(relation)};
}

/// Faddeev and LeVerrier: with M_1 = I, c_k = tr(G M_k) / k and M_(k+1) = c_k I - G M_k.
std::vector<Combination> block_invariants(Tape& tape, const CombinationRows& g, Watch& watch) {
  const int size = count(g);
  if (size == 2) return {g[0][0] + g[1][1], tape.product(g[0][0], g[1][1]) - tape.product(g[0][1], g[0][1])};
  std::vector<Combination> result;
  CombinationRows product = g;
  for (int k = 1;; ++k) {
    Combination trace;
    for (int i = 0; i < size; ++i) trace = std::move(trace) + product[i][i];
    result.push_back(Rational(1, k) * std::move(trace));
    if (k == size) return result;
    CombinationRows m = product;
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) m[i][j] = (i == j ? result.back() : Combination()) - product[i][j];
    }
    for (int i = 0; i < size; ++i) {
      watch.poll();
      for (int j = 0; j <= i; ++j) {
        Combination sum;
        for (int l = 0; l < size; ++l) sum = std::move(sum) + tape.product(g[i][l], m[l][j]);
        product[i][j] = product[j][i] = sum;
      }
    }
  }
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
    CombinationRows block(rows.size());
    for (int i = 0; i < count(rows); ++i) {
      for (int j = 0; j < count(rows); ++j)
        block[i].push_back(j < i ? block[j][i] : tape.lowered(matrix(rows[i], rows[j])));
    }
    std::ranges::move(block_invariants(tape, block, watch), std::back_inserter(result));
  }
  return result;
}

}  // namespace

ScalarProblem::ScalarProblem(const ExpressionProblem& problem, Watch& watch, Powers powers)
    : tape(powers), minimand(tape.add(problem.minimand())) {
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
