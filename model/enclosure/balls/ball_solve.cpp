// Linear systems of balls. The approximate inverse is only a guess, which the products then judge.
#include <algorithm>
#include <cmath>

#include "model/enclosure/balls/matrix_entries.hpp"
#include "model/support/vector_units.hpp"

namespace atomopt {
namespace {

/// Below this size, Arb inverts about as fast as the rest of the work goes.
constexpr int least_size_for_doubles = 24;
constexpr int refinement_steps = 2;

/// Gauss and Jordan's method with pivots, in place. A singular matrix gives entries that are not finite.
ATOMOPT_VECTOR_CLONES void invert(std::vector<double>& entries, std::size_t size) {
  const auto line = [&](std::size_t k) { return entries.data() + k * size; };
  std::vector<std::size_t> pivots(size);
  for (std::size_t k = 0; k < size; ++k) {
    pivots[k] = k;
    for (std::size_t i = k; i < size; ++i)
      pivots[k] = std::abs(line(i)[k]) > std::abs(line(pivots[k])[k]) ? i : pivots[k];
    if (pivots[k] != k) std::swap_ranges(line(k), line(k + 1), line(pivots[k]));
    const double scale = 1 / std::exchange(line(k)[k], 1.0);
    for (std::size_t j = 0; j < size; ++j) line(k)[j] *= scale;
    for (std::size_t i = 0; i < size; ++i) {
      if (i == k) continue;
      double* const target = line(i);
      const double* const source = line(k);
      const double factor = std::exchange(target[k], 0.0);
      for (std::size_t j = 0; j < size; ++j) target[j] -= factor * source[j];
    }
  }
  for (std::size_t k = size; k-- > 0;) {
    for (std::size_t i = 0; i < size; ++i) std::swap(line(i)[k], line(i)[pivots[k]]);
  }
}

}  // namespace

// With E = I - R A and |E| < 1, the error of a guess X is at most |R (B - A X)| / (1 - |E|).
std::optional<BallMatrix> BallMatrix::solved(const BallMatrix& right) const {
  const int size = rows();
  const BallMatrix identity(SparseMatrix::identity(size));
  for (const bool in_doubles : {true, false}) {
    BallMatrix inverse(size, size);
    if (in_doubles) {
      if (size < least_size_for_doubles) continue;
      std::vector<double> entries = midpoints();
      invert(entries, size);
      inverse = of(size, size, entries);
    } else if (arb_mat_approx_inv(*inverse.entries_, *entries_, Float::bits()) == 0) {
      break;
    }
    inverse = inverse.centers();
    Size excess;
    {
      const Float::Precision precision(in_doubles ? 64 : Float::bits());
      arb_mat_bound_frobenius_norm(excess, *(identity - inverse * (zeros(size, size) + *this)).entries_);
    }
    if (mag_cmp_2exp_si(excess, -4) > 0) continue;
    BallMatrix guess = (inverse * right).centers();
    for (int step = 0; step < refinement_steps; ++step) guess = (guess + inverse * (right - *this * guess)).centers();
    Size error;
    arb_mat_bound_frobenius_norm(error, *(inverse * (right - *this * guess)).entries_);
    arb_mat_add_error_mag(*guess.entries_, error + error);
    return guess;
  }
  return std::nullopt;
}

}  // namespace atomopt
