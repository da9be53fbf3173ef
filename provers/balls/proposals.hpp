// Candidates for the minimum of a series, from atoms and a descent below each.
#pragma once

#include "check/series_floor.hpp"
#include "duals/cover/sweep.hpp"

namespace atomopt {

struct Proposal {
  double t = 0;
  /// Of the terms, in the units of the series. An estimate.
  double value = 0;
};

/// The best of them. With a hint, the atoms start from there.
Proposal propose(const ScaledSeries& series, std::optional<double> hint, AtomSearch& primal);

}  // namespace atomopt
