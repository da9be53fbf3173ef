// Families of redundant constraints, recognised from the problem's own.
#pragma once

#include "check/proof.hpp"
#include "duals/shor/cliques.hpp"

namespace atomopt {

using Consequences = std::vector<Consequence>;

/// The scalar constraints themselves, in order.
Consequences own_constraints(const MultivariateProblem& problem);

// Each of the next three gives nothing if the family has more than `most` members.

/// Each equality times each monomial but 1 of its clique, up to this degree.
std::optional<Consequences> equality_multiples(const MultivariateProblem& problem, const Cliques& cliques, int degree,
                                               int most);
/// Products of two inequalities, up to this degree.
std::optional<Consequences> pair_products(const MultivariateProblem& problem, int degree, int most);
/// Products above this degree that may cancel each other's high terms: pairs, and triples of linear inequalities.
std::optional<Consequences> high_products(const MultivariateProblem& problem, int degree, int most);

/// For each square matrix of variables whose rows are orthonormal, the same for its columns.
Consequences column_constraints(const MultivariateProblem& problem);

/// (+-a +- b +- c)^2 >= 1 over the +-1 variables and the constant 1. If there are more than `most`, those that the
/// second moments of (1, x) violate most.
Consequences parity_constraints(const MultivariateProblem& problem, const Rows& moments, int most);

}  // namespace atomopt
