// A sum of cosines and sines of whole multiples of an angle, as a Taylor polynomial on each cell of a grid. Fourier
// transforms give all of them at once, so that afterwards a cell costs the same at any degree.
#pragma once

#include "model/enclosure/doubles/double_jet.hpp"
#include "model/enclosure/doubles/fourier.hpp"

namespace atomopt {

class WaveTable {
 public:
  /// The coefficients of cos(k a) and sin(k a), each within 6 unit roundoffs.
  struct Wave {
    double cosine = 0;
    double sine = 0;
  };

  static constexpr int most_waves = 1 << 15;

  /// Each cell gets 8 terms for each round. One round is right to about 4e-5 of the sum of the sizes, and two to 1e-12.
  WaveTable(const std::vector<Wave>& waves, int rounds);

  /// The cells in a whole turn. Cell m is centered at the angle 2 pi m / size.
  int size() const { return size_; }
  /// Angles in cells.
  DoubleRange in_cells(DoubleRange angles) const;

  /// Whether the sum is at least the level on the whole cell.
  bool stays_above(int cell, double level) const;
  /// At the center of the cell, and on all of it.
  DoubleRange center_value(int cell) const { return term(place_of(cell), 0); }
  DoubleRange range(int cell) const;
  /// Derivatives are by the angle, and are given only across a few cells.
  DoubleJet jet(DoubleRange angles, bool with_derivatives);

 private:
  static constexpr int most_terms = 2 * FourierLanes::width;

  int place_of(long cell) const { return reversed_bits(static_cast<int>(cell & (size_ - 1)), size_); }
  DoubleRange term(int place, int power) const;
  /// For a part of the cell, in which t runs from -1 to 1.
  DoubleJet jet_in(long cell, double from, double to, bool with_derivatives) const;
  bool stays_above(int cell, double from, double to, double level) const;

  int size_;
  int terms_;
  std::vector<std::vector<FourierLanes>> rounds_;
  /// For each term, a bound on its size in every cell. One more bounds the remainder.
  std::array<double, most_terms + 1> sizes_{};
  /// Of whole cells, as far as they have been asked for.
  std::vector<std::optional<DoubleRange>> ranges_;
};

}  // namespace atomopt
