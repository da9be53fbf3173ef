// What the proof of a design holds. Like the others, it is about the minimand.
#pragma once

#include <atomopt/design.hpp>

#include "model/design/linear_design.hpp"

namespace atomopt {

inline constexpr long most_atom_bits = 1L << 14;

struct WeightedCut {
  PointCut cut;
  Rational weight = {};
  /// Whether the checker corrects this weight, so that the sum of all rows is the cost exactly.
  bool is_solved = false;
};

/// A lower bound, in the free unknowns of the LinearDesign.
struct AtomsArgument {
  long bits = 128;
  std::vector<WeightedCut> atoms = {};
  /// Directions in which neither the cost nor any atom's row changes. No two end in the same unknown.
  std::vector<SparseMatrix::Row> idle = {};
};

/// Values of all unknowns, and a proof for each of their margins that is not plain.
struct MetConstraints {
  std::vector<Rational> values = {};
  std::vector<Proof> margins = {};
};

struct DesignProof {
  DesignStatus status = DesignStatus::infeasible;
  Rational lower = {};
  Rational upper = {};
  AtomsArgument atoms = {};
  MetConstraints design = {};
  /// For an unbounded problem: a design for its direction_problem.
  MetConstraints direction = {};
};

}  // namespace atomopt
