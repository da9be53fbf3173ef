// Exact algebra and signs of polynomials in one variable.
#pragma once

#include <atomopt/polynomial.hpp>
#include <span>

#include "model/numbers/numbers.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// Up to here exact algebra is as fast as floating point, in any basis.
inline constexpr int most_plain_degree = 30;

/// x^index or T_index(x).
Polynomial basis_polynomial(Basis basis, int index);
/// The sum of value * basis_polynomial(index) over distinct indices.
Polynomial from_terms(const std::vector<std::pair<int, const Rational*>>& terms, Basis basis);
/// center + radius * x.
Polynomial affine(const Rational& center, const Rational& radius);
/// The degree must be 1.
Rational linear_root(const Polynomial& polynomial);
/// p(-x).
Polynomial reflected(const Polynomial& polynomial);
/// The terms of degree at most `degree`, in powers of x.
Polynomial truncated(const Polynomial& polynomial, int degree);
int nonzero_count(const Polynomial& polynomial);
/// The bits of the largest integer among the numerators and their common denominator.
long height_bits(const Polynomial& polynomial);
/// log2 of each coefficient's size to within 2; nothing for a zero.
std::optional<long> coefficient_exponent(const Polynomial& polynomial, int index);
/// A bound of |p(x)| for |x| <= reach, where reach >= 1.
Rational size_bound(const Polynomial& polynomial, const Rational& reach);

Polynomial gcd(const Polynomial& left, const Polynomial& right);
/// The quotient, if the divisor leaves no remainder.
std::optional<Polynomial> divide_exactly(const Polynomial& dividend, const Polynomial& divisor);
/// polynomial = factor^exponent * rest, with the largest exponent. The polynomial must not be 0, nor the factor
/// constant.
struct PowersTaken {
  Polynomial rest;
  int exponent = 0;
};
PowersTaken without_powers(const Polynomial& polynomial, const Polynomial& factor);
/// The polynomial divided by its largest square factor, up to a positive number.
Polynomial odd_part(const Polynomial& polynomial);
/// A polynomial with the values of top / bottom at the roots of the modulus, at none of which bottom may vanish.
Polynomial quotient_modulo(const Polynomial& top, const Polynomial& bottom, const Polynomial& modulus);
/// The polynomial with the same roots, all simple.
Polynomial squarefree_part(const Polynomial& polynomial);
/// Each once, in powers of x.
std::vector<Polynomial> irreducible_factors(const Polynomial& polynomial);
/// A polynomial whose roots are the values of `map` at the complex roots of `source`, which must not be constant.
Polynomial image_of_roots(const Polynomial& source, const Polynomial& map, Watch& watch);

int sign_at(const Polynomial& polynomial, const Rational& x);
/// The sign far out in the direction +1 or -1.
int sign_at_infinity(const Polynomial& polynomial, int direction);

/// Laguerre's test. True only if the polynomial does not decrease on [start, infinity).
/// A polynomial with a positive leading coefficient passes it for every start large enough.
bool rises_beyond(const Polynomial& polynomial, const Rational& start);

/// Writes the coefficients, each within 6 unit roundoffs and one underflow bound, and pads with zeros.
template <class Real>
void round_coefficients(const Polynomial& polynomial, std::span<Real> target);

}  // namespace atomopt
