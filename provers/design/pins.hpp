// Equations that a search adds to a design: for what its inequalities force, and for numbers that C must store. They
// only choose among the designs, and have no part in a proof.
#pragma once

#include "atomic/exchange.hpp"

namespace atomopt {

/// One exchange, with the design that it is about. Only one without pins can bound the problem itself.
struct DesignSearch {
  DesignSearch(const DesignProblem& problem, Equations given, bool has_cost, const std::vector<PointCut>& points,
               Watch& watch)
      : pins(std::move(given)), design(problem, pins), exchange(design, has_cost, points, watch) {}

  /// Of all the problem's unknowns.
  std::vector<Rational> values() const { return design.all_values(exchange.values()); }

  Equations pins;
  LinearDesign design;
  Exchange exchange;
};

/// Says that the cut holds with equality; beside an edge, its limit there. Nothing unless that is rational.
std::optional<SparseMatrix::Row> pin_for_cut(const LinearDesign& design, const CutPool& pool, int cut, Watch& watch);

/// Each as the nearest value that its type can store.
std::vector<Rational> nearest_stored(const DesignProblem& problem, std::vector<Rational> values);

/// Sets to 0 the stored unknowns whose terms the others make up to within rounding. To use them, a design would need
/// values that cancel in more digits than are stored. Nothing if there are none.
std::optional<Equations> pins_for_redundant(const DesignProblem& problem, const DesignSearch& search);

/// Fixes the unknowns that C must store, the coarsest first, and lets the others make up for each. With `keeps_room`,
/// every step leaves room for the rounding still to come. Nothing if some step has no design.
std::optional<Equations> pins_for_storing(const DesignProblem& problem, const DesignSearch& solved,
                                          const std::vector<PointCut>& points, bool keeps_room, Watch& watch);

/// Fixes them all at once, at stored values near the design that meet its equalities exactly. That serves where the
/// unknowns that are fixed last cannot meet them alone.
std::optional<Equations> pins_from_lattice(const DesignProblem& problem, const DesignSearch& solved);

}  // namespace atomopt
