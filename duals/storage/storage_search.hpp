// Finds a level just above the peak, and a storage that bounds the gain by it.
#pragma once

#include "duals/storage/band_map.hpp"
#include "duals/storage/peak_search.hpp"

namespace atomopt {

struct Ceiling {
  Rational level;
  Storage storage;
};

struct CeilingTask {
  /// Null for all frequencies.
  const BandMap* band = nullptr;
  /// The level lies at most 1.3 times this share above the peak.
  Rational share;
  int digits = 0;
  /// Asked as the search learns of higher peaks. Once it says no, there is no result.
  std::function<bool()> is_wanted;
};

/// The search must be on the same band, and goes on as the Hamiltonian shows what it has missed.
std::optional<Ceiling> find_ceiling(const StateSpace& system, PeakSearch& search, const CeilingTask& task);

}  // namespace atomopt
