// Linear systems of balls. The approximate inverse is only a guess, which the products then judge.
#include <algorithm>
#include <cmath>

#include "model/enclosure/balls/matrix_entries.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/limits.hpp"
#include "model/support/vector_units.hpp"

namespace atomopt {
namespace {

/// Below this size, Arb inverts about as fast as the rest of the work goes.
constexpr int least_size_for_doubles = 24;
constexpr int most_refinements = 16;

/// Gauss and Jordan's method with pivots, in place. A singular matrix gives entries that are not finite.
ATOMOPT_VECTOR_CLONES void invert(std::vector<double>& entries, std::size_t size) {
  const auto line = [&](std::size_t k) { return entries.data() + k * size; };
  std::vector<std::size_t> pivots(size);
  for (std::size_t k = 0; k < size; ++k) {
    Watch::poll_in_scope();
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

/// The sum of the squares of the entries of left * right - I.
ATOMOPT_VECTOR_CLONES double squared_distance_from_identity(const std::vector<double>& left,
                                                            const std::vector<double>& right, std::size_t size) {
  double sum = 0;
  std::vector<double> column(size);
  for (std::size_t j = 0; j < size; ++j) {
    std::ranges::fill(column, 0.0);
    column[j] = -1;
    for (std::size_t k = 0; k < size; ++k) {
      const double factor = right[k + j * size];
      for (std::size_t i = 0; i < size; ++i) column[i] += left[i + k * size] * factor;
    }
    for (const double entry : column) sum += entry * entry;
  }
  return sum;
}

}  // namespace

// With E = I - R A and |E| < 1/2, the error of a guess X is at most 2 |R (B - A X)|.
std::optional<BallMatrix> BallMatrix::solved(const BallMatrix& right) const {
  const int size = rows();
  const auto size_of_all = [](const BallMatrix& matrix) {
    Size bound;
    arb_mat_bound_frobenius_norm(bound, *matrix.entries_);
    return bound;
  };
  const auto is_small = [](const Size& bound) { return mag_cmp_2exp_si(bound, -4) < 0; };
  const auto is_near_inverse = [&](const BallMatrix& guess) {
    return is_small(size_of_all(BallMatrix(SparseMatrix::identity(size)) - guess * *this));
  };
  BallMatrix inverse(size, size);
  bool is_found = false;
  if (size >= least_size_for_doubles && works_as_declared<double>()) {
    const std::vector<double> rounded = midpoints();
    std::vector<double> entries = rounded;
    invert(entries, size);
    inverse = of(size, size, entries);
    // An entry of the product in doubles errs by less than 2^-40 (|R| |A| + I), since it has at most 2,001 terms.
    const BallMatrix near = of(size, size, rounded);
    Size rounding = size_of_all(near);
    mag_mul_2exp_si(rounding, rounding, -40);
    is_found = (size <= limits::unknowns && is_small(size_of_all(inverse) * (rounding + size_of_all(*this - near))) &&
                squared_distance_from_identity(entries, rounded, size) < 0x1p-8) ||
               is_near_inverse(inverse);
  }
  if (!is_found) {
    if (arb_mat_approx_inv(*inverse.entries_, *entries_, Float::bits()) == 0) return std::nullopt;
    inverse = inverse.centers();
    if (!is_near_inverse(inverse)) return std::nullopt;
  }
  BallMatrix guess = zeros(size, right.columns());
  Size error;
  for (int step = 0;; ++step) {
    const BallMatrix change = inverse * (right - *this * guess);
    const Size before = std::exchange(error, size_of_all(change));
    if (step == most_refinements || (step > 0 && mag_cmp(error + error, before) >= 0)) break;
    guess = (guess + change).centers();
  }
  arb_mat_add_error_mag(*guess.entries_, error + error);
  return guess;
}

}  // namespace atomopt
