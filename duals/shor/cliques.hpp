// Correlative sparsity: sets of variables such that every term and every constraint lies within one of them.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// Ascending.
using Clique = std::vector<int>;
using Cliques = std::vector<Clique>;

/// All the variables as one clique.
Cliques single_clique(int variables);
/// The maximal cliques of a chordal extension of the graph of variables that meet. The single clique, if one of them
/// would be too large to lift.
Cliques find_cliques(const MultivariateProblem& problem);

/// The first that holds the variables of the matrix.
const Clique& clique_of(const Cliques& cliques, const MultivariateMatrix& matrix);
std::vector<Monomial> monomials_in(const Clique& clique, int degree);

}  // namespace atomopt
