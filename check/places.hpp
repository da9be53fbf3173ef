// Where the minimizers can be: the places of a proof, and the sets of intervals that they are made of.
#pragma once

#include "check/chart.hpp"

#include <atomopt/problem.hpp>

namespace atomopt {

/// Rounded outward if an end has a multiple of pi.
Extent outer_extent(const Place& from, const Place& to);
inline bool lies_before(const Extent& one, const Extent& other) {
  return one.to && other.from && *one.to < *other.from;
}
inline bool meet(const Extent& one, const Extent& other) {
  return !lies_before(one, other) && !lies_before(other, one);
}
/// The same set, disjoint and ascending.
std::vector<Extent> united(std::vector<Extent> extents);
/// These take such sets.
std::vector<Extent> intersection(const std::vector<Extent>& one, const std::vector<Extent>& other);
/// Null unless one of them meets the extent, and else the first that does.
const Extent* first_meeting(const std::vector<Extent>& set, const Extent& extent);
bool holds_all_of(const std::vector<Extent>& set, const Extent& extent);

/// While it verifies the pieces of an optimum, the checker notes where they do not show the minimand above `upper`.
struct Lows {
  /// `is_loose` says that the piece has not been narrowed down. That is only a hint to the search.
  void add(Extent extent, bool is_loose) {
    if (is_loose) loose.push_back(extent);
    extents.push_back(std::move(extent));
  }

  Rational upper;
  std::vector<Extent> extents = {};
  std::vector<Extent> loose = {};
};

/// Outside the extents, the minimand is above `upper` at each feasible point.
struct Places {
  std::vector<Extent> extents = {};
  /// A chart of the feasible set of sublevel_problem. It is needed where the pieces of the optimum show too little.
  std::optional<ChartPart> sublevel = {};
};

/// With the further constraint that the minimand is at most `upper`.
ExpressionProblem sublevel_problem(const ExpressionProblem& problem, const Rational& upper);
/// The lows that a chart of that problem does not rule out.
std::vector<Extent> remaining_lows(const Lows& lows, const Chart* sublevel);
void require_within_places(const std::vector<Extent>& lows, const Places& places);

}  // namespace atomopt
