// Values along an interval, accurate enough to draw.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// At steps + 1 evenly spaced points, both ends included.
std::vector<Rational> tabulate(const Polynomial& polynomial, const Rational& from, const Rational& to, int steps);
/// The least eigenvalue at those points.
std::vector<Rational> tabulate(const PolynomialMatrix& matrix, const Rational& from, const Rational& to, int steps);

}  // namespace atomopt
