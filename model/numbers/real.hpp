// The floating-point types of proofs (double, long double and Float) behind one set of names.
#pragma once

#include <cmath>
#include <limits>

#include "model/numbers/float.hpp"
#include "model/numbers/numbers.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {

using std::abs;
using std::ldexp;
using std::sqrt;

// Not std::isfinite: without inlining, the linker may take a host's copy of it, which -ffast-math makes always true.
inline bool isfinite(double value) { return __builtin_isfinite(value); }
inline bool isfinite(long double value) { return __builtin_isfinite(value); }

static_assert(std::numeric_limits<double>::is_iec559 && std::numeric_limits<long double>::is_iec559,
              "the error bounds assume IEEE 754 arithmetic");

template <class Real>
long precision_bits() {
  if constexpr (std::same_as<Real, Float>) {
    return Float::bits();
  } else {
    return std::numeric_limits<Real>::digits;
  }
}

/// One operation errs by at most unit_roundoff * |result| + underflow_bound.
template <class Real>
Real unit_roundoff() {
  if constexpr (std::same_as<Real, Float>) {
    return ldexp(Float(1), -Float::bits());
  } else {
    return std::numeric_limits<Real>::epsilon() / 2;
  }
}

template <class Real>
Real underflow_bound() {
  if constexpr (std::same_as<Real, Float>) {
    return ldexp(Float(1), mpfr_get_emin() + 1);
  } else {
    return std::numeric_limits<Real>::min();
  }
}

template <class Real>
Real infinity() {
  return Real(std::numeric_limits<double>::infinity());
}

/// Correctly rounded in the given direction.
template <class Real>
Real to_real(const Rational& value, Rounding rounding = Rounding::nearest);
template <>
double to_real<double>(const Rational& value, Rounding rounding);
template <>
long double to_real<long double>(const Rational& value, Rounding rounding);
template <>
Float to_real<Float>(const Rational& value, Rounding rounding);

/// Exact. The value must be finite.
Rational to_rational(double value);
Rational to_rational(long double value);
Rational to_rational(const Float& value);

/// Calls work(Real()) with the cheapest type that really has this many bits.
template <class Work>
auto with_precision(long bits, Work work) {
  if (bits == precision_bits<double>() && works_as_declared<double>()) return work(0.0);
  if (bits == precision_bits<long double>() && works_as_declared<long double>()) return work(0.0L);
  const Float::Precision precision(bits);
  return work(Float());
}

}  // namespace atomopt
