// A sum of waves on a tape whose frequencies are whole multiples of one, as in a filter.
#pragma once

#include "model/enclosure/doubles/double_waves.hpp"
#include "model/expression/tape.hpp"

namespace atomopt {

struct Harmonics {
  /// Nothing if a wave has a phase, or the multiples are too large or too few.
  static std::optional<Harmonics> of(const Tape& tape, const TapeNode& sum);

  DoubleJet jet(DoubleRange x, bool with_derivatives) {
    return of_scaled_variable(table.jet(fundamental * x, with_derivatives), fundamental);
  }

  DoubleRange fundamental;
  WaveTable table;
};

}  // namespace atomopt
