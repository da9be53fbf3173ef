// How many roots an interval holds.
#include "model/polynomial/residue.hpp"
#include "model/roots/real_root.hpp"
#include "model/roots/root_screen.hpp"

namespace atomopt {
namespace {

/// Multiplies coefficient k by factor^k, or by factor^(degree - k).
void scale_by_powers(fmpz_poly_struct* values, const fmpz* factor, bool from_the_top) {
  FlintInteger scale;
  fmpz_one(scale);
  for (slong step = 1; step < values->length; ++step) {
    fmpz_mul(scale, scale, factor);
    fmpz* target = values->coeffs + (from_the_top ? values->length - 1 - step : step);
    fmpz_mul(target, target, scale);
  }
}

/// In doubles, or with more bits on a narrow interval with long ends, where Descartes' rule is at its dearest.
Screened screened(const Polynomial& polynomial, const Rational& from, const Rational& to) {
  const Screened rough = works_as_declared<double>() ? RootScreen<double>(polynomial).on(from, to) : Screened::too_wide;
  constexpr long dear_bits = 20'000;
  const long end_bits = std::max(height_bits(from), height_bits(to));
  if (rough != Screened::blurred || polynomial.degree() * end_bits < dear_bits) return rough;
  const Float::Precision precision(2 * end_bits + height_bits(polynomial) + 64);
  return RootScreen<Float>(polynomial).on(from, to);
}

int descartes_bound(const Polynomial& polynomial, const Rational& from, const Rational& to) {
  // x = (start + width t) / divisor maps (0, 1) to the interval, and t = 1 / (1 + s) maps s > 0 to (0, 1).
  const Polynomial map = affine(from, to - from);
  FlintIntegerPolynomial values;
  set_monomial_numerator(values, polynomial);
  const Residue beyond = fresh_point + Residue(1);
  const Residue expected =
      numerator_at(values, Residue::of(flint(map)->coeffs) * beyond + Residue::of(flint(map)->coeffs + 1),
                   Residue::of(flint(map)->den) * beyond);
  scale_by_powers(values, flint(map)->den, true);
  fmpz_poly_taylor_shift(values, values, flint(map)->coeffs);
  scale_by_powers(values, flint(map)->coeffs + 1, false);
  Watch::poll_in_scope();
  fmpz_poly_reverse(values, values, values->length);
  FlintInteger one;
  fmpz_one(one);
  fmpz_poly_taylor_shift(values, values, one);

  confirm(numerator_at(values) == expected, "a change of variable");
  int variations = 0;
  int last = 0;
  for (slong k = 0; k < values->length; ++k) {
    const int sign = fmpz_sgn(values->coeffs + k);
    if (sign * last < 0) ++variations;
    if (sign != 0) last = sign;
  }
  return variations;
}

}  // namespace

int sign_variations(const Polynomial& polynomial, const Rational& from, const Rational& to) {
  if (polynomial.degree() < 1 || from == to) return 0;
  const Screened found =
      polynomial.degree() > most_plain_degree && from < to ? screened(polynomial, from, to) : Screened::too_wide;
  if (found == Screened::no_root) return 0;
  if (found == Screened::monotone) return int{sign_at(polynomial, from) * sign_at(polynomial, to) < 0};
  return descartes_bound(polynomial, from, to);
}

}  // namespace atomopt
