// Equations that a search adds to a design: for what its inequalities force, and for numbers that C must store. They
// only choose among the designs, and have no part in a proof.
#pragma once

#include "atomic/exchange.hpp"

namespace atomopt {

/// Says that the cut holds with equality; beside an edge, its limit there. Nothing unless that is rational.
std::optional<SparseMatrix::Row> pin_for_cut(const LinearDesign& design, const CutPool& pool, int cut, Watch& watch);

/// Each as the nearest value that its type can store.
std::vector<Rational> nearest_stored(const DesignProblem& problem, std::vector<Rational> values);

/// Fixes the unknowns that C must store, the coarsest first, and lets the others make up for each. With `keeps_room`,
/// every step leaves room for the rounding still to come. Nothing if some step has no design.
std::optional<Equations> pins_for_storing(const DesignProblem& problem, Equations pins,
                                          const std::vector<PointCut>& points, bool keeps_room, Watch& watch);

}  // namespace atomopt
