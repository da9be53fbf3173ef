// Where a cell is cut in two.
#pragma once

#include "duals/cover/cell_queue.hpp"

namespace atomopt {

/// At 0, on a logarithmic scale where the ends differ widely in size, or in the middle. Counts the cut in the cell.
/// Nothing if the cell is as small as this sweep should make it.
template <class Real>
std::optional<Real> choose_cut(Cell<Real>& cell, int most_halvings) {
  // Cuts toward 0 first halve, and then double the exponent, down to 2^-131 in doubles and 2^-8195 beyond.
  constexpr int halving_zero_cuts = 5;
  constexpr int most_zero_cuts = std::same_as<Real, double> ? 11 : 17;
  constexpr int widely_differing_ratio = 64;
  // In unit roundoffs. A narrower cell would be mostly the rounding of its ends.
  constexpr int least_width = 256;

  const Real near = std::min<Real>(abs(cell.from), abs(cell.to));
  const Real far = std::max<Real>(abs(cell.from), abs(cell.to));
  const int side = cell.from < 0 ? -1 : 1;
  Real cut = cell.from / 2 + cell.to / 2;
  if (cell.from < 0 && cell.to > 0) {
    cut = 0;
  } else if (near == 0) {
    ++cell.zero_cuts;
    if (cell.zero_cuts > most_zero_cuts) return std::nullopt;
    const int exponent = 1 << std::max(cell.zero_cuts - halving_zero_cuts, 0);
    cut = side * ldexp(far, -exponent);
  } else if (far > widely_differing_ratio * near) {
    cut = side * sqrt(near) * sqrt(far);
  } else {
    ++cell.halvings;
    if (cell.halvings > most_halvings || cell.to - cell.from < least_width * unit_roundoff<Real>() * far)
      return std::nullopt;
  }
  return cell.from < cut && cut < cell.to ? std::optional(cut) : std::nullopt;
}

}  // namespace atomopt
