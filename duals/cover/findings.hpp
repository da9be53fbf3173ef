// What the stages of a proof search hand to each other.
#pragma once

#include <algorithm>
#include "check/proof.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {

/// A closed interval that no piece covers yet.
struct Region {
  Rational from;
  Rational to;
  /// A proven lower bound of f on it.
  std::optional<Rational> floor = {};
};

/// A local minimizer that may be global, with its value enclosed to the tolerance.
struct Candidate {
  Rational position;
  Rational lower;
  Rational upper;
  bool attained = true;
  bool isolated_matrix_point = false;
  /// A bound of the distance from `position` to the minimizer.
  Rational error = {};
  /// Within this distance of `position`, no other point can be a global minimizer.
  Rational alone_within = {};
  /// From a sweep: the constraint on whose boundary it lies.
  int active = no_constraint;
  /// From exact signs: the minimizer itself.
  std::optional<RealRoot> root = {};
};

/// Pieces hold for any bound up to the least lower end among the candidates.
struct Findings {
  void offer(const Rational& point, Rational value) {
    if (ceiling && *ceiling <= value) return;
    ceiling = std::move(value);
    best_point = point;
  }

  /// A feasible point and an upper bound of f there.
  std::optional<Rational> best_point;
  std::optional<Rational> ceiling;
  std::vector<Candidate> candidates;
  std::vector<Piece> pieces;
  std::vector<Region> open;
  /// The last sweep ran out of cells, so more precision alone will not close the open regions.
  bool stuck = false;
  /// The last sweep reached a minimizer that only lacks digits.
  bool needs_digits = false;
};

/// Sorts regions and joins those that touch.
inline void merge_regions(std::vector<Region>& regions) {
  std::ranges::sort(regions, [](const Region& a, const Region& b) { return a.from < b.from; });
  std::vector<Region> merged;
  for (Region& region : regions) {
    if (merged.empty() || region.from > merged.back().to) {
      merged.push_back(std::move(region));
      continue;
    }
    Region& last = merged.back();
    last.to = std::max(last.to, region.to);
    // An unknown floor compares below every known one.
    last.floor = std::min(last.floor, region.floor);
  }
  regions = std::move(merged);
}

}  // namespace atomopt
