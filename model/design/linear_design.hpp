// A design in the form that its atoms are about: inequalities alone, in the unknowns that its equalities leave free.
#pragma once

#include "model/design/equalities.hpp"

namespace atomopt {

/// Rationals in a range, as near to its ends as these bits allow. Nothing if it is not shown to have any.
std::optional<std::pair<Rational, Rational>> inner_ends(const DesignRange& range, long bits);
/// A range that is empty, or whose ends are not constants, is bad input.
Rational point_inside(const DesignRange& range);

/// One linear inequality that a constraint implies at a point.
struct PointCut {
  int constraint = 0;
  Rational position = {};
  /// For a matrix G, the v of v' G v. For b + s |e|, the sign that e is taken with. Otherwise 1.
  std::vector<Rational> vector = {1};
};

struct LinearDesign {
  struct Inequality {
    /// The factors of the rows of `forms` whose sum is the row of a cut. Nothing for a vector that gives none.
    std::optional<std::vector<Rational>> factors_for(const std::vector<Rational>& vector) const;

    AffineForms forms;
    /// Of the matrix.
    int size = 1;
    bool is_strict = false;
    std::optional<DesignRange> range = {};
  };

  /// A search may add equations of its own.
  explicit LinearDesign(const DesignProblem& problem, const Equations& further = {});

  int unknowns() const { return count(free); }
  /// The values of all the problem's unknowns, or their changes along a direction.
  std::vector<Rational> all_values(const std::vector<Rational>& of_free, bool is_direction = false) const;

  /// Whether the equations can all be met.
  bool is_consistent = true;
  /// Their indices in the problem.
  std::vector<int> free;
  /// The others, as rows in the problem's own indices.
  std::map<int, SparseMatrix::Row> bound;
  AffineForms minimand{{}, 0};
  /// One for each constraint. That of an equality is 0 >= 0, or -1 >= 0 if the equalities cannot all be met.
  std::vector<Inequality> inequalities;
};

}  // namespace atomopt
