// The lower side of a design: if the rows of some cuts, with positive weights, add up to the cost, their constant terms
// bound the minimand.
#pragma once

#include "check/design_proof.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

struct AtomBound {
  Rational lower;
  /// After the correction, to the digits of a double.
  std::vector<double> weights;
};

/// Each throws Rejected.
AtomBound bound_by_atoms(const LinearDesign& design, const AtomsArgument& argument, Watch& watch);
/// The same for a cost of 0, whose bound must then be positive. With a strict inequality among the atoms, 0 will do.
AtomBound refutation_by_atoms(const LinearDesign& design, const AtomsArgument& argument, Watch& watch);

/// The row of a cut in exact terms. Nothing unless it has one.
std::optional<std::vector<Symbolic>> exact_row(const LinearDesign& design, const PointCut& cut, Watch& watch);

}  // namespace atomopt
