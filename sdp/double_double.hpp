// QD's double-doubles as numbers of the semidefinite solver: 31 digits at a twentieth of MPFR's cost.
#pragma once

#include <qd/dd_real.h>

#include <Eigen/Core>

#include "model/numbers/numbers.hpp"

namespace atomopt {

inline double rounded(const dd_real& value) { return value.x[0]; }
inline Rational exact(const dd_real& value) { return exact(value.x[0]) + exact(value.x[1]); }

inline void assign(dd_real& target, const Rational& value) {
  const double high = to_double(value);
  target = dd_real(high, std::isfinite(high) ? to_double(value - exact(high)) : 0);
}

/// target += factor * source, with fused multiplications and vector instructions where the machine has them.
void add_multiple(dd_real* target, const dd_real* source, const dd_real& factor, Eigen::Index size);

}  // namespace atomopt

// NOLINTBEGIN(readability-identifier-naming): Eigen fixes these names.
template <>
struct Eigen::NumTraits<dd_real> : Eigen::GenericNumTraits<dd_real> {
  enum { ReadCost = 2, AddCost = 16, MulCost = 24 };
};
// NOLINTEND(readability-identifier-naming)
