// What Eigen needs to know about Float.
#pragma once

#include <Eigen/Core>

#include "model/numbers/real.hpp"

// NOLINTBEGIN(readability-identifier-naming): Eigen and the standard library fix these names.
template <>
struct std::numeric_limits<atomopt::Float> : std::numeric_limits<double> {
  static atomopt::Float min() { return atomopt::underflow_bound<atomopt::Float>(); }
  static atomopt::Float max() { return ldexp(atomopt::Float(1), mpfr_get_emax() - 2); }
  static atomopt::Float lowest() { return -max(); }
  static atomopt::Float epsilon() { return 2 * atomopt::unit_roundoff<atomopt::Float>(); }
};

template <>
struct Eigen::NumTraits<atomopt::Float> : Eigen::GenericNumTraits<atomopt::Float> {
  enum { RequireInitialization = 1, ReadCost = 8, AddCost = 32, MulCost = 64 };
  static atomopt::Float dummy_precision() { return 1024 * epsilon(); }
};
// NOLINTEND(readability-identifier-naming)
