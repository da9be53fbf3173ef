// Values of polynomials to as many bits as it takes. An exact value has the bits of x for each degree.
#pragma once

#include <atomopt/polynomial.hpp>

namespace atomopt {

/// Whether the exact value is so long that the estimate below pays.
bool has_long_value(const Polynomial& polynomial, const Rational& x);

/// p(x) times a positive factor that depends on p alone, with a relative error below 2^-bits. So 0 is exact.
Rational scaled_value(const Polynomial& polynomial, const Rational& x, long bits);
/// p(x) itself, to the same accuracy.
Rational approximate_value(const Polynomial& polynomial, const Rational& x, long bits);

}  // namespace atomopt
