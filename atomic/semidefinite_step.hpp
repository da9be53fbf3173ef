// A step of the exchange for matrix inequalities. Cuts alone close in on those too slowly.
#pragma once

#include "atomic/cut_pool.hpp"

namespace atomopt {

struct SemidefiniteStep {
  /// From the point last measured, in the frame. Nothing if the solver found no optimum.
  std::optional<Eigen::VectorXd> step = {};
  /// Along the eigenvectors of the dual matrices, so that a measure on them is about as good as those.
  std::vector<PointCut> cuts = {};
};

/// Holds each matrix at its samples, and each scalar cut, to the level `room`.
SemidefiniteStep semidefinite_step(const CutPool& pool, const Eigen::VectorXd& cost, double room, Watch& watch);

}  // namespace atomopt
