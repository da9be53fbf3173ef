// Redundant constraints that are products.
#include "duals/shor/redundant.hpp"
#include "moments/lifting.hpp"

namespace atomopt {
namespace {

struct Factor {
  int constraint;
  int degree;
  bool is_equality;
};

std::vector<Factor> factors_of(const MultivariateProblem& problem) {
  std::vector<Factor> factors;
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const MultivariateConstraint& constraint = problem.constraints()[index];
    if (constraint.matrix.size() == 1 && constraint.matrix.degree() > 0) {
      factors.push_back({index, constraint.matrix.degree(), constraint.relation == Relation::zero});
    }
  }
  return factors;
}

Consequence product(std::vector<int> constraints, Monomial monomial = {}) {
  return {Consequence::Kind::product, std::move(constraints), std::move(monomial)};
}

/// False as soon as there are more than `most`.
template <class Wanted>
bool append_pairs(const std::vector<Factor>& factors, Wanted wanted, int most, Consequences& products) {
  for (int i = 0; i < count(factors); ++i) {
    for (int j = 0; j <= i; ++j) {
      if (wanted(factors[j], factors[i])) products.push_back(product({factors[j].constraint, factors[i].constraint}));
    }
    if (count(products) > most) return false;
  }
  return true;
}

}  // namespace

Consequences own_constraints(const MultivariateProblem& problem) {
  Consequences own;
  for (int index = 0; index < count(problem.constraints()); ++index) {
    if (problem.constraints()[index].matrix.size() == 1) own.push_back(product({index}));
  }
  return own;
}

std::optional<Consequences> equality_multiples(const MultivariateProblem& problem, const Cliques& cliques, int degree,
                                               int most) {
  Consequences multiples;
  for (const Factor& factor : factors_of(problem)) {
    if (!factor.is_equality || factor.degree >= degree) continue;
    const Clique& clique = clique_of(cliques, problem.constraints()[factor.constraint].matrix);
    if (count(multiples) + monomial_count(count(clique), degree - factor.degree) - 1 > most) return std::nullopt;
    for (Monomial& monomial : monomials_in(clique, degree - factor.degree)) {
      if (!monomial.empty()) multiples.push_back(product({factor.constraint}, std::move(monomial)));
    }
  }
  return multiples;
}

std::optional<Consequences> pair_products(const MultivariateProblem& problem, int degree, int most) {
  // A square is already among the sums of squares.
  const auto wanted = [&](const Factor& a, const Factor& b) {
    return a.constraint != b.constraint && !a.is_equality && !b.is_equality && a.degree + b.degree <= degree;
  };
  Consequences products;
  return append_pairs(factors_of(problem), wanted, most, products) ? std::optional(std::move(products)) : std::nullopt;
}

std::optional<Consequences> high_products(const MultivariateProblem& problem, int degree, int most) {
  std::vector<Factor> factors = factors_of(problem);
  Consequences products;
  const auto is_high = [&](const Factor& a, const Factor& b) { return a.degree + b.degree > degree; };
  if (!append_pairs(factors, is_high, most, products)) return std::nullopt;
  std::erase_if(factors, [](const Factor& factor) { return factor.degree > 1 || factor.is_equality; });
  for (int i = 0; i < count(factors); ++i) {
    for (int j = 0; j < i; ++j) {
      for (int k = 0; k < j; ++k)
        products.push_back(product({factors[k].constraint, factors[j].constraint, factors[i].constraint}));
      if (count(products) > most) return std::nullopt;
    }
  }
  return products;
}

}  // namespace atomopt
