// Verifies Lagrangian bounds: an exact identity with semidefinite Gram matrices.
#include <algorithm>

#include "check/checker.hpp"
#include "model/numbers/numbers.hpp"
#include "model/problem/multivariate.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

const MultivariatePolynomial& scalar_constraint(const MultivariateProblem& problem, int index) {
  const MultivariateMatrix& matrix = constraint_at(problem, index).matrix;
  require(matrix.size() == 1, "a redundant constraint rests on a matrix constraint");
  return matrix(0, 0);
}

/// Whether the constraint says that `expected` is zero.
bool states_zero(const MultivariateProblem& problem, int index, const MultivariatePolynomial& expected) {
  const MultivariatePolynomial& given = scalar_constraint(problem, index);
  const auto& [monomial, coefficient] = *expected.terms().rbegin();
  return problem.constraints()[index].relation == Relation::zero && !given.is_zero() &&
         (given - expected * Rational(given.coefficient(monomial) / coefficient)).is_zero();
}

/// Line `one` times line `other` of a square matrix of variables, less 1 if they are the same.
MultivariatePolynomial orthonormality(const std::vector<int>& variables, int size, int one, int other, bool by_rows) {
  MultivariatePolynomial result = one == other ? -1 : 0;
  const auto at = [&](int line, int k) { return variables[by_rows ? line * size + k : k * size + line]; };
  for (int k = 0; k < size; ++k) result.add_term({at(one, k), at(other, k)}, 1);
  return result;
}

Derived derive_product(const MultivariateProblem& problem, const Consequence& consequence) {
  Derived result{as_polynomial(consequence.variables)};
  const Monomial monomial = result.polynomial.terms().begin()->first;
  bool is_square = monomial.size() % 2 == 0;
  for (std::size_t k = 1; k < monomial.size(); k += 2) is_square = is_square && monomial[k] == monomial[k - 1];
  for (const int index : consequence.constraints) {
    result.polynomial = result.polynomial * scalar_constraint(problem, index);
    result.is_equality = result.is_equality || problem.constraints()[index].relation == Relation::zero;
  }
  require(result.is_equality || is_square, "a product of inequalities has a factor that is not a square");
  return result;
}

/// An integer combination of +-1 variables with an odd sum of coefficients is odd, so its square is at least 1.
Derived derive_parity(const MultivariateProblem& problem, const Consequence& consequence) {
  const int size = count(consequence.variables);
  require(count(consequence.constraints) == size && count(consequence.numbers) == size + 1,
          "a parity constraint is malformed");
  MultivariatePolynomial sum = consequence.numbers.back();
  long total = consequence.numbers.back();
  for (int k = 0; k < size; ++k) {
    const int variable = consequence.variables[k];
    require(states_zero(problem, consequence.constraints[k], as_polynomial({variable, variable}) - 1),
            "a variable of a parity constraint is not shown to be 1 or -1");
    sum.add_term({variable}, consequence.numbers[k]);
    total += consequence.numbers[k];
  }
  require(total % 2 != 0, "the sum in a parity constraint is even");
  return {sum * sum - 1};
}

/// X X' = I gives X' X = I for a square matrix X.
Derived derive_columns(const MultivariateProblem& problem, const Consequence& consequence) {
  int size = 0;
  while (size * size < count(consequence.variables)) ++size;
  const auto is_column = [&](int index) { return index >= 0 && index < size; };
  require(size * size == count(consequence.variables) && count(consequence.constraints) == size * (size + 1) / 2 &&
              consequence.numbers.size() == 2 && std::ranges::all_of(consequence.numbers, is_column),
          "a column constraint is malformed");
  auto constraint = consequence.constraints.begin();
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      require(states_zero(problem, *constraint++, orthonormality(consequence.variables, size, i, j, true)),
              "the rows behind a column constraint are not shown to be orthonormal");
    }
  }
  return {orthonormality(consequence.variables, size, consequence.numbers[0], consequence.numbers[1], false), true};
}

MultivariatePolynomial required_side(const VariableBox& box, int variable, int direction) {
  const std::optional<MultivariatePolynomial> side = side_of(box, variable, direction);
  require(side.has_value(), "the box lacks a side that the proof uses");
  return side.value();
}

Derived derive_sides(const MultivariateProblem& problem, const VariableBox& box, const Consequence& consequence) {
  require(consequence.variables.size() == consequence.numbers.size(), "a product of sides is malformed");
  Derived result = derive_product(problem, {Consequence::Kind::product, consequence.constraints});
  for (int k = 0; k < count(consequence.variables); ++k)
    result.polynomial = result.polynomial * required_side(box, consequence.variables[k], consequence.numbers[k]);
  return result;
}

void verify_box(const MultivariateProblem& problem, const VariableBox& box) {
  if (box.empty()) return;
  const VariableBox implied = implied_box(problem);
  require(box.size() == implied.size(), "the box does not have one range for each variable");
  for (int k = 0; k < count(box); ++k) {
    const bool holds_below = !box[k].lower || (implied[k].lower && box[k].lower <= implied[k].lower);
    const bool holds_above = !box[k].upper || (implied[k].upper && box[k].upper >= implied[k].upper);
    require(holds_below && holds_above, "the constraints are not shown to keep a variable in its range");
  }
}

MultivariatePolynomial centered(const MultivariatePolynomial& polynomial, const std::vector<Rational>& center) {
  require_within_limit(center.empty() || centering_work(polynomial, center) <= limits::term_products,
                       "a polynomial has too many terms about the center");
  return about_center(polynomial, center);
}

bool is_nonnegative_in_box(const MultivariatePolynomial& rest, const LagrangianProof& proof) {
  if (proof.box.empty()) return false;
  long bits = 0;
  for (const Rational& coordinate : proof.center) bits = std::max(bits, height_bits(coordinate));
  for (const VariableRange& range : proof.box)
    bits = std::max({bits, height_bits(range.lower.value_or(0)), height_bits(range.upper.value_or(0))});
  require_within_limit(static_cast<double>(bits) * rest.degree() <= limits::number_bits,
                       "the numbers of the box are too long");
  return floor_in_box(rest, proof.center, proof.box).value_or(-1) >= 0;
}

void subtract_gram_term(const MultivariateMatrix& matrix, const GramTerm& term, MultivariatePolynomial& rest,
                        Watch& watch) {
  const int size = matrix.size();
  require(term.gram.size() == term.monomials.size() * size, "a Gram matrix does not fit its monomials");
  for (int i = 0; i < count(term.gram); ++i) {
    watch.poll();
    require(count(term.gram[i]) == i + 1, "a Gram matrix is not a lower triangle");
    for (int j = 0; j <= i; ++j) {
      if (term.gram[i][j] == 0) continue;
      const Rational weight = term.gram[i][j] * (i == j ? -1 : -2);
      const Monomial pair = times(term.monomials[i / size], term.monomials[j / size]);
      for (const auto& [monomial, value] : matrix(i % size, j % size).terms())
        rest.add_term(times(pair, monomial), weight * value);
    }
  }
}

}  // namespace

Derived derive(const MultivariateProblem& problem, const VariableBox& box, const Consequence& consequence) {
  if (consequence.kind == Consequence::Kind::product) return derive_product(problem, consequence);
  if (consequence.kind == Consequence::Kind::sides) return derive_sides(problem, box, consequence);
  return consequence.kind == Consequence::Kind::parity ? derive_parity(problem, consequence)
                                                       : derive_columns(problem, consequence);
}

MultivariateMatrix weight_of(const MultivariateProblem& problem, const VariableBox& box, int constraint,
                             std::optional<int> between) {
  if (constraint != no_constraint) return constraint_at(problem, constraint).matrix;
  return MultivariateMatrix::scaled_identity(
      between ? required_side(box, *between, 1) * required_side(box, *between, -1) : 1, 1);
}

MultivariatePolynomial rest_of(const MultivariateProblem& problem, const LagrangianProof& proof, Watch& watch) {
  MultivariatePolynomial rest = proof.lower ? problem.minimand() - *proof.lower : MultivariatePolynomial(-1);
  for (const auto& [weight, consequence] : proof.multipliers) {
    watch.poll();
    const Derived derived = derive(problem, proof.box, consequence);
    require(derived.is_equality || weight >= 0, "an inequality has a negative multiplier");
    rest += derived.polynomial * Rational(-weight);
  }
  const auto center = [&](const MultivariatePolynomial& polynomial) { return centered(polynomial, proof.center); };
  rest = center(rest);
  for (const GramTerm& term : proof.grams)
    subtract_gram_term(weight_of(problem, proof.box, term.constraint, term.between).transformed(center), term, rest,
                       watch);
  return rest;
}

void verify(const MultivariateProblem& problem, const LagrangianProof& proof, Watch& watch) {
  verify_box(problem, proof.box);
  const MultivariatePolynomial rest = rest_of(problem, proof, watch);
  for (const GramTerm& term : proof.grams) {
    watch.poll();
    require(definiteness(term.gram) != Definiteness::indefinite, "a Gram matrix is not positive semidefinite");
  }
  require(rest.is_zero() || is_nonnegative_in_box(rest, proof),
          "the terms do not sum to the objective minus the bound");
}

}  // namespace atomopt
