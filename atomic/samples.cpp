#include "atomic/samples.hpp"

#include <numbers>

namespace atomopt {

std::vector<Sample> sample(const Function<double>& objective, double from, double to, int number) {
  std::vector<double> points(number);
  for (int k = 0; k < (number + 1) / 2; ++k) {
    const double offset = (to - from) / 2 * std::cos(std::numbers::pi * (k + 0.5) / number);
    points[k] = (from + to) / 2 - offset;
    points[number - 1 - k] = (from + to) / 2 + offset;
  }
  const std::vector<double> values = objective.values(points);
  std::vector<Sample> samples;
  samples.reserve(number + 1);
  for (int k = 0; k < number; ++k) {
    if (isfinite(values[k])) samples.push_back({points[k], values[k]});
  }
  return samples;
}

}  // namespace atomopt
