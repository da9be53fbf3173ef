// The objective at many points, to seed the atoms.
#pragma once

#include "duals/check/rounded.hpp"

namespace atomopt {

struct Sample {
  double position = 0;
  double value = 0;
};

/// At Chebyshev points strictly inside the interval, from left to right. Values that overflow are left out.
std::vector<Sample> sample(const Series<double>& objective, double from, double to, int number);

/// One over the size of a constraint's entries at x, or 1 if that is no usable number.
double unit_factor(const RoundedMatrix<double>& matrix, double x);

}  // namespace atomopt
