// Common invariant subspaces of a few dense symmetric matrices.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "model/support/random.hpp"

namespace atomopt {

using Matrices = std::vector<Eigen::MatrixXd>;

struct Subspaces {
  /// Orthogonal, with the columns of each subspace together.
  Eigen::MatrixXd basis;
  std::vector<int> sizes;
};

/// The generators have a Frobenius norm of at most 1, and the tolerance is absolute.
Subspaces irreducible_subspaces(const Matrices& generators, double tolerance, Random& random);

}  // namespace atomopt
