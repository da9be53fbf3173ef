// The finest simultaneous block-diagonalization of a family of symmetric matrices.
#pragma once

#include <Eigen/Core>
#include <vector>

namespace atomopt {

/// Symmetric matrices of one size, by the entries of one triangle. Entries at the same place add up.
struct Family {
  struct Entry {
    int row;
    int column;
    double value;
  };

  Eigen::MatrixXd dense(int member) const;

  int size = 0;
  std::vector<std::vector<Entry>> members;
};

struct BlockSplit {
  /// Orthogonal, with the columns of each block together.
  Eigen::MatrixXd h;
  std::vector<int> sizes;
  /// Whether an earlier block is semidefinite for exactly the same combinations of the members.
  std::vector<bool> is_copy;
  /// blocks[member][block].
  std::vector<std::vector<Eigen::MatrixXd>> blocks;
  double residual = 0;
};

/// Nothing is split off unless every member's residual is within the tolerance. With one block, only `sizes` is set.
BlockSplit find_blocks(const Family& family, double tolerance);

}  // namespace atomopt
