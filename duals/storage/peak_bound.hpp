// Finds the peak gain of a model, with the storage that bounds it and a witness that reaches it.
#pragma once

#include "check/response_proof.hpp"
#include "model/support/watch.hpp"
#include "model/systems/response.hpp"

namespace atomopt {

struct PeakBound {
  /// The checker has yet to see it.
  ResponseProof proof;
  Rational gain;
  /// Estimates in the folded band, ascending. One at an end is that end, and may be infinite.
  std::vector<Place> frequencies;
  /// Whether all frequencies seem to have this gain.
  bool is_level = false;
};

/// Throws Stopped, as stalled if doubles do not suffice, which is so with an eigenvalue of A in the band.
PeakBound bound_peak(const StateSpace& system, const Band& folded, const Rational& tolerance, Watch& watch);

}  // namespace atomopt
