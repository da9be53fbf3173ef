// Guesses at a number that is known only approximately, but may be a short rational.
#pragma once

#include <atomopt/numbers.hpp>

namespace atomopt {

/// Fractions and decimals with few digits within `error` of x, which the caller then tests exactly. With a relative
/// error up to 1e-10, they include any p/q with |p| q < 1e9, and any decimal of nine digits.
std::vector<Rational> short_numbers_near(const Rational& x, const Rational& error);

/// The fraction in [from, to] with the least denominator, and of those the one nearest to 0.
Rational simplest_between(const Rational& from, const Rational& to);

}  // namespace atomopt
