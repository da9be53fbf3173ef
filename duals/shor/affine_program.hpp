// Presolved affine blocks as a semidefinite program, in whichever of its two forms is smaller.
#pragma once

#include <Eigen/Core>

#include "duals/shor/affine_blocks.hpp"
#include "sdp/solver.hpp"

namespace atomopt {

struct AffineSolution {
  /// primal_infeasible: the blocks cannot be semidefinite. dual_infeasible: the objective grows without end.
  SdpStatus status = SdpStatus::undecided;
  double error = HUGE_VAL;
  std::vector<Rational> unknowns = {};
  /// The multiplier of each scaled block, on its kept rows. Empty if the solver ended at no point.
  std::vector<Eigen::MatrixXd> duals = {};
};

/// The form whose x are the unknowns.
SemidefiniteProgram inequality_program(const AffineBlocks& blocks);

/// Maximizes the objective, with every scaled block at least `margin` times the identity.
AffineSolution maximize_objective(const AffineBlocks& blocks, const Rational& margin, SdpSettings settings,
                                  Watch& watch);
/// Maximizes that margin, up to 1, and returns it as the last unknown.
AffineSolution maximize_margin(const AffineBlocks& blocks, const SdpSettings& settings, Watch& watch);

}  // namespace atomopt
