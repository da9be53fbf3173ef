// The objective at many points, to seed the atoms.
#pragma once

#include "duals/cover/function.hpp"

namespace atomopt {

struct Sample {
  double position = 0;
  double value = 0;
};

/// At Chebyshev points strictly inside the interval, from left to right. Values that overflow are left out.
std::vector<Sample> sample(const Function<double>& objective, double from, double to, int number);

}  // namespace atomopt
