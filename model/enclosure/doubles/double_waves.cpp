#include "model/enclosure/doubles/double_waves.hpp"

#include <bit>
#include <numbers>

#include "model/enclosure/doubles/double_series.hpp"

namespace atomopt {
namespace {

/// The highest wave then turns by at most pi / 3 from the center of a cell to its end.
constexpr unsigned cells_for_a_wave = 3;

/// An input has the 6 roundings of its coefficient, and 5 for each of up to 16 powers: far less than the transform.
constexpr double term_error = 2 * fourier_error;

}  // namespace

// At the angle a + pi t / size, the coefficient of t^j is the real part of the sum over k of
// (cosine - i sine) (i k pi / size)^j / j! exp(i k a).
WaveTable::WaveTable(const std::vector<Wave>& waves, int rounds)
    : size_(static_cast<int>(std::bit_ceil(cells_for_a_wave * waves.size()))),
      terms_(rounds * FourierLanes::width),
      rounds_(rounds, std::vector<FourierLanes>(size_)) {
  for (int k = 0; k < count(waves); ++k) {
    const double turn = k * std::numbers::pi / size_;
    double real = waves[k].cosine;
    double imaginary = -waves[k].sine;
    for (int j = 0; j <= terms_; ++j) {
      sizes_[j] += abs(real) + abs(imaginary);
      if (j == terms_) break;
      FourierLanes& lanes = rounds_[j / FourierLanes::width][k];
      lanes.real[j % FourierLanes::width] = real;
      lanes.imaginary[j % FourierLanes::width] = imaginary;
      const double factor = turn / (j + 1);
      real = -factor * std::exchange(imaginary, factor * real);
    }
  }
  // The sums have fewer than 2^17 roundings. The constant covers underflow in the transform too.
  for (double& size : sizes_) size = size * (1 + 0x1p-30) + 0x1p-900;
  for (std::vector<FourierLanes>& round : rounds_) transform(round);
}

DoubleRange WaveTable::in_cells(DoubleRange angles) const {
  return (size_ / 2.0) * (angles * DoubleRange::widened(std::numbers::inv_pi, std::numbers::inv_pi));
}

DoubleRange WaveTable::term(int place, int power) const {
  const double value = rounds_[power / FourierLanes::width][place].real[power % FourierLanes::width];
  const double error = term_error * sizes_[power];
  return DoubleRange::widened(value - error, value + error);
}

// By Taylor's theorem for each derivative, with R = sizes_[n] and n terms, the remainders for |t| <= 1 are at most R,
// n R and n (n - 1) R.
DoubleJet WaveTable::jet_in(long cell, double from, double to, bool with_derivatives) const {
  std::array<DoubleRange, most_terms> storage;
  const std::span<DoubleRange> terms = std::span(storage).first(terms_);
  const int place = place_of(cell);
  for (int power = 0; power < terms_; ++power) terms[power] = term(place, power);
  const double center = (from + to) / 2;
  const double radius = (DoubleRange{from, to} - DoubleRange::point(center)).size();
  if (center != 0) shift_by(terms, center);
  const DoubleRange rest{-sizes_[terms_], sizes_[terms_]};
  if (!with_derivatives) return {centered_range(terms, radius) + rest};
  return centered_jet(terms, radius) + DoubleJet{rest, true, terms_ * rest, terms_ * (terms_ - 1) * rest};
}

DoubleRange WaveTable::range(int cell) const { return jet_in(cell, -1, 1, false).value; }

bool WaveTable::stays_above(int cell, double level) const {
  // Most cells are far from the level. The margin is 32 roundings of the sum.
  const int place = place_of(cell);
  double variation = sizes_[terms_];
  for (int power = 1; power < terms_; ++power)
    variation +=
        abs(rounds_[power / FourierLanes::width][place].real[power % FourierLanes::width]) + term_error * sizes_[power];
  return (term(place, 0) - DoubleRange::point(variation * (1 + 0x1p-48))).lower >= level ||
         stays_above(cell, -1, 1, level);
}

bool WaveTable::stays_above(int cell, double from, double to, double level) const {
  constexpr double least_part = 0.25;
  if (jet_in(cell, from, to, false).value.lower >= level) return true;
  const double middle = (from + to) / 2;
  return to - from > least_part && stays_above(cell, from, middle, level) && stays_above(cell, middle, to, level);
}

DoubleJet WaveTable::jet(DoubleRange angles, bool with_derivatives) {
  constexpr long most_smooth_cells = 3;
  const DoubleRange cells = in_cells(angles);
  if (!cells.is_finite() || cells.width() > size_ || cells.size() > 0x1p40) return {{-sizes_[0], sizes_[0]}};
  const long first = std::lround(cells.lower);
  const long last = std::lround(cells.upper);
  with_derivatives = with_derivatives && last - first < most_smooth_cells;
  ranges_.resize(size_);
  const auto part_in = [&](long cell) -> DoubleJet {
    if (first < cell && cell < last && !with_derivatives) {
      std::optional<DoubleRange>& known = ranges_[cell & (size_ - 1)];
      if (!known) known = jet_in(cell, -1, 1, false).value;
      return {*known};
    }
    const DoubleRange t = 2 * (cells - DoubleRange::point(static_cast<double>(cell)));
    return jet_in(cell, std::max(t.lower, -1.0), std::min(t.upper, 1.0), with_derivatives);
  };
  DoubleJet whole = part_in(first);
  for (long cell = first + 1; cell <= last; ++cell) {
    const DoubleJet part = part_in(cell);
    whole = {hull(whole.value, part.value), whole.is_smooth && part.is_smooth, hull(whole.slope, part.slope),
             hull(whole.curvature, part.curvature)};
  }
  return of_scaled_variable(whole, 2 * in_cells({1, 1}));
}

}  // namespace atomopt
