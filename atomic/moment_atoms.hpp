// Atoms in several variables whose moments are those of a relaxation.
#pragma once

#include "model/support/random.hpp"
#include "model/support/watch.hpp"
#include "moments/moment_matrix.hpp"

namespace atomopt {

struct MomentAtoms {
  /// One column for each atom.
  Eigen::MatrixXd positions;
  Eigen::VectorXd weights;
  /// Whether the rank of the moment matrix stops growing with the degree. Then these atoms are the only ones.
  bool is_flat = false;
  /// Of Ceres.
  int iterations = 0;
};

/// As many atoms as the moment matrix has rank. Linear algebra gives them where it is flat (Henrion and Lasserre), and
/// elsewhere a start from which Ceres fits them to the moments.
MomentAtoms atoms_of(const MomentMatrix& moments, int variables, Random& random, Watch& watch);

/// Random points with the mean and the covariance of the moments, or of the size of 1 without moments.
class MomentCloud {
 public:
  MomentCloud(const MomentMatrix& moments, int variables);

  Eigen::VectorXd draw(Random& random) const;
  bool is_point() const { return is_point_; }

 private:
  Eigen::VectorXd mean_;
  Eigen::MatrixXd spread_;
  bool is_point_ = false;
};

}  // namespace atomopt
