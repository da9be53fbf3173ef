#include "atomic/samples.hpp"

#include <array>
#include <numbers>

#include "duals/cover/series.hpp"

namespace atomopt {

std::vector<Sample> sample(const Series<double>& objective, double from, double to, int number) {
  // The recurrence runs on several points at once, which the compiler turns into vector instructions.
  constexpr int lanes = 8;
  using Lanes = std::array<double, lanes>;
  const bool chebyshev = objective.basis == Basis::chebyshev;
  std::vector<Sample> samples;
  samples.reserve(number + 1);
  for (int first = 0; first < number; first += lanes) {
    Lanes x{};
    for (int lane = 0; lane < lanes; ++lane) {
      x[lane] = (from + to) / 2 - (to - from) / 2 * std::cos(std::numbers::pi * (first + lane + 0.5) / number);
    }
    Lanes newer{};
    Lanes older{};
    for (int k = count(objective.coefficients) - 1; k >= 0; --k) {
      const double factor = chebyshev && k > 0 ? 2 : 1;
      const double memory = chebyshev ? 1 : 0;
#pragma GCC unroll 8
      for (int lane = 0; lane < lanes; ++lane) {
        const double next = (factor * x[lane]) * newer[lane] + (objective.coefficients[k] - memory * older[lane]);
        older[lane] = std::exchange(newer[lane], next);
      }
    }
    for (int lane = 0; lane < lanes && first + lane < number; ++lane) {
      if (std::isfinite(newer[lane])) samples.push_back({x[lane], newer[lane]});
    }
  }
  return samples;
}

double unit_factor(const RoundedMatrix<double>& matrix, double x) {
  double size = 0;
  for (int i = 0; i < matrix.size(); ++i) size += std::abs(jet_at(matrix.entry(i, i), x).value);
  return std::isnormal(matrix.size() / size) ? matrix.size() / size : 1;
}

}  // namespace atomopt
