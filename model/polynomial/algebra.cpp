#include "model/polynomial/algebra.hpp"

#include <algorithm>

#include "model/polynomial/fixed_point.hpp"
#include "model/polynomial/residue.hpp"

namespace atomopt {
namespace {

Polynomial from_integers(const fmpz_poly_struct* values) {
  return make_polynomial(Basis::monomial, [&](fmpq_poly_struct* result) { fmpq_poly_set_fmpz_poly(result, values); });
}

/// False if the divisor leaves a remainder.
bool set_cofactor(FlintIntegerPolynomial& cofactor, const FlintIntegerPolynomial& dividend,
                  const FlintIntegerPolynomial& divisor) {
  if (fmpz_poly_divides(cofactor, dividend, divisor) == 0) return false;
  confirm(numerator_at(cofactor) * numerator_at(divisor) == numerator_at(dividend), "a quotient of polynomials");
  return true;
}

/// The factors that `split` finds, each with its exponent.
std::vector<std::pair<Polynomial, slong>> factors_by(void (*split)(fmpz_poly_factor_struct*, const fmpz_poly_struct*),
                                                     const Polynomial& polynomial) {
  FlintIntegerPolynomial values;
  set_monomial_numerator(values, polynomial);
  Owned<fmpz_poly_factor_struct, fmpz_poly_factor_clear> found(fmpz_poly_factor_init);
  split(found, values);
  std::vector<std::pair<Polynomial, slong>> factors;
  Residue product = Residue::of(&found->c);
  for (slong k = 0; k < found->num; ++k) {
    factors.emplace_back(from_integers(found->p + k), found->exp[k]);
    product = product * numerator_at(found->p + k).raised(found->exp[k]);
  }
  confirm(product == numerator_at(values), "the factors of a polynomial");
  return factors;
}

/// The primitive gcd. Unless that is constant, `cofactor` becomes a multiple of left over it.
Polynomial common_factor(const Polynomial& left, const Polynomial& right, FlintIntegerPolynomial& cofactor) {
  Watch::poll_in_scope();
  FlintIntegerPolynomial one;
  FlintIntegerPolynomial other;
  FlintIntegerPolynomial result;
  set_monomial_numerator(one, left);
  set_monomial_numerator(other, right);
  fmpz_poly_gcd(result, one, other);
  fmpz_poly_primitive_part(result, result);
  if (result->length > 1)
    confirm(set_cofactor(cofactor, other, result) && set_cofactor(cofactor, one, result), "a common factor");
  return from_integers(result);
}

/// top / bottom, from a constant multiple of it.
Polynomial scaled_quotient(const FlintIntegerPolynomial& multiple, const Polynomial& top, const Polynomial& bottom) {
  const Polynomial unscaled = from_integers(multiple);
  return unscaled * (top.coefficient(top.degree()) / bottom.coefficient(bottom.degree()) /
                     unscaled.coefficient(unscaled.degree()));
}

}  // namespace

Polynomial affine(const Rational& center, const Rational& radius) {
  return from_terms({{0, &center}, {1, &radius}}, Basis::monomial);
}

Rational linear_root(const Polynomial& polynomial) {
  Rational root = quotient(flint(polynomial)->coeffs, flint(polynomial)->coeffs + 1);
  mpq_neg(raw(root), raw(root));
  return root;
}

Polynomial reflected(const Polynomial& polynomial) {
  if (const FramedSeries* framed = framed_series(polynomial))
    return from_framed({framed->series, {-framed->frame.center, -framed->frame.radius}});
  return make_polynomial(polynomial.basis(), [&](fmpq_poly_struct* result) {
    fmpq_poly_set(result, flint(polynomial));
    for (slong k = 1; k < result->length; k += 2) fmpz_neg(result->coeffs + k, result->coeffs + k);
  });
}

Polynomial truncated(const Polynomial& polynomial, int degree) {
  return make_polynomial(Basis::monomial, [&](fmpq_poly_struct* result) {
    fmpq_poly_set_trunc(result, flint(polynomial.in_basis(Basis::monomial)), degree + 1);
  });
}

int nonzero_count(const Polynomial& polynomial) {
  const fmpq_poly_struct* values = flint(polynomial);
  return static_cast<int>(
      std::count_if(values->coeffs, values->coeffs + values->length, [](fmpz c) { return c != 0; }));
}

long height_bits(const Polynomial& polynomial) {
  const fmpq_poly_struct* values = flint(polynomial);
  return std::max(std::labs(_fmpz_vec_max_bits(values->coeffs, values->length)),
                  static_cast<long>(fmpz_bits(values->den)));
}

std::optional<long> coefficient_exponent(const Polynomial& polynomial, int index) {
  const fmpq_poly_struct* values = flint(polynomial);
  if (index >= values->length || fmpz_is_zero(values->coeffs + index) != 0) return std::nullopt;
  return static_cast<long>(fmpz_bits(values->coeffs + index)) - static_cast<long>(fmpz_bits(values->den));
}

// On that interval no basis polynomial is larger than at its right end.
Rational size_bound(const Polynomial& polynomial, const Rational& reach) {
  return make_polynomial(polynomial.basis(), [&](fmpq_poly_struct* result) {
    fmpq_poly_set(result, flint(polynomial));
    for (slong k = 0; k < result->length; ++k) fmpz_abs(result->coeffs + k, result->coeffs + k);
  })(reach);
}

Polynomial gcd(const Polynomial& left, const Polynomial& right) {
  FlintIntegerPolynomial cofactor;
  return common_factor(left, right, cofactor);
}

std::optional<Polynomial> divide_exactly(const Polynomial& dividend, const Polynomial& divisor) {
  if (divisor.is_zero()) return std::nullopt;
  // By Gauss's lemma, a primitive divisor leaves an integer quotient.
  const Polynomial top = dividend.in_basis(Basis::monomial);
  const Polynomial bottom = divisor.in_basis(Basis::monomial);
  FlintIntegerPolynomial numerator;
  FlintIntegerPolynomial primitive;
  FlintIntegerPolynomial result;
  set_monomial_numerator(numerator, top);
  set_monomial_numerator(primitive, bottom);
  fmpz_poly_primitive_part(primitive, primitive);
  if (!set_cofactor(result, numerator, primitive)) return std::nullopt;
  return top.is_zero() ? top : scaled_quotient(result, top, bottom);
}

PowersTaken without_powers(const Polynomial& polynomial, const Polynomial& factor) {
  // Modulo a prime the exponent can only be larger, and nearly always is not.
  constexpr ulong prime = 2'147'483'647;
  const auto reduce = [](nmod_poly_struct* residues, const Polynomial& whole) {
    FlintIntegerPolynomial values;
    set_monomial_numerator(values, whole);
    fmpz_poly_primitive_part(values, values);
    fmpz_poly_get_nmod_poly(residues, values);
  };
  int exponent = polynomial.degree() / factor.degree();
  if (exponent > 1) {
    Owned<nmod_poly_struct, nmod_poly_clear> top(nmod_poly_init, prime);
    Owned<nmod_poly_struct, nmod_poly_clear> bottom(nmod_poly_init, prime);
    reduce(top, polynomial);
    reduce(bottom, factor);
    if (bottom->length > 1) exponent = std::min(exponent, static_cast<int>(nmod_poly_remove(top, bottom)));
  }
  for (; exponent > 0; --exponent) {
    Watch::poll_in_scope();
    std::optional<Polynomial> rest =
        divide_exactly(polynomial, exponent == 1 ? factor : pow(factor.in_basis(Basis::monomial), exponent));
    if (rest) return {std::move(*rest), exponent};
  }
  return {polynomial};
}

Polynomial odd_part(const Polynomial& polynomial) {
  if (polynomial.degree() < 2) return polynomial;
  Polynomial odd = 1;
  for (const auto& [factor, exponent] : factors_by(fmpz_poly_factor_squarefree, polynomial)) {
    if (exponent % 2 == 1) odd = odd * factor;
  }
  return sign_at_infinity(odd, 1) == sign_at_infinity(polynomial, 1) ? odd : -odd;
}

Polynomial squarefree_part(const Polynomial& polynomial) {
  Polynomial expanded = polynomial.in_basis(Basis::monomial);
  if (expanded.degree() < 2) return expanded;
  FlintIntegerPolynomial rest;
  const Polynomial repeats = common_factor(expanded, expanded.derivative(), rest);
  return repeats.degree() < 1 ? expanded : scaled_quotient(rest, expanded, repeats);
}

std::vector<Polynomial> irreducible_factors(const Polynomial& polynomial) {
  std::vector<Polynomial> factors;
  for (auto& found : factors_by(fmpz_poly_factor, polynomial)) factors.push_back(std::move(found.first));
  return factors;
}

Polynomial quotient_modulo(const Polynomial& top, const Polynomial& bottom, const Polynomial& modulus) {
  Polynomial ratio = make_polynomial(Basis::monomial, [&](fmpq_poly_struct* result) {
    const Polynomial divisor = modulus.in_basis(Basis::monomial);
    Polynomial::Storage one;
    Polynomial::Storage unused;
    fmpq_poly_xgcd(one.values, result, unused.values, flint(bottom.in_basis(Basis::monomial)), flint(divisor));
    fmpq_poly_mul(result, result, flint(top.in_basis(Basis::monomial)));
    fmpq_poly_rem(result, result, flint(divisor));
  });
  confirm(divide_exactly(ratio * bottom - top, modulus).has_value(), "a quotient at an algebraic number");
  return ratio;
}

// With map = N / D modulo the source, the resultant of the source and D y - N is a multiple of the product of
// y - map(root). It is interpolated from its values at y = 0, 1, 2, ..., and one more value confirms it.
Polynomial image_of_roots(const Polynomial& source, const Polynomial& map, Watch& watch) {
  const Polynomial reduced = make_polynomial(Basis::monomial, [&](fmpq_poly_struct* result) {
    fmpq_poly_rem(result, flint(map.in_basis(Basis::monomial)), flint(source.in_basis(Basis::monomial)));
  });
  if (reduced.degree() < 1) return affine(-reduced.coefficient(0), 1);
  const int nodes = source.degree() + 1;
  FlintMatrix table(2, nodes + 1);
  FlintIntegerPolynomial roots;
  FlintIntegerPolynomial shifted;
  set_monomial_numerator(roots, source);
  set_monomial_numerator(shifted, -reduced);
  for (int y = 0; y <= nodes; ++y) {
    watch.poll();
    fmpz_set_si(table(0, y), y);
    fmpz_poly_resultant(table(1, y), roots, shifted);
    fmpz_add(shifted->coeffs, shifted->coeffs, flint(reduced)->den);
  }
  fmpz_poly_interpolate_fmpz_vec(roots, table(0, 0), table(1, 0), nodes);
  confirm(numerator_at(roots, Residue(nodes)) == Residue::of(table(1, nodes)), "a resultant");
  return from_integers(roots);
}

int sign_at(const Polynomial& polynomial, const Rational& x) {
  if (const FramedSeries* framed = framed_series(polynomial)) return sign_at(framed->series, framed->frame.to_t(x));
  if (has_long_value(polynomial, x)) return scaled_value(polynomial, x, 1).sign();
  FlintInteger value;
  evaluate_numerator(value, polynomial, x);
  return fmpz_sgn(value);
}

int sign_at_infinity(const Polynomial& polynomial, int direction) {
  if (polynomial.is_zero()) return 0;
  const int leading = fmpz_sgn(flint(polynomial)->coeffs + polynomial.degree());
  return polynomial.degree() % 2 == 1 ? direction * leading : leading;
}

bool rises_beyond(const Polynomial& polynomial, const Rational& start) {
  // The partial sums are the coefficients of (p(x) - p(start)) / (x - start), up to positive factors,
  // and the basis polynomials are nonnegative and increasing on the ray.
  if (start < (polynomial.basis() == Basis::chebyshev ? 1 : 0)) return false;
  FlintInteger value;
  return evaluate_numerator(value, polynomial, start);
}

template <class Real>
void round_coefficients(const Polynomial& polynomial, std::span<Real> target) {
  const fmpq_poly_struct* values = flint(polynomial);
  for (int k = 0; k < count(target); ++k) {
    if (k >= values->length || fmpz_is_zero(values->coeffs + k) != 0) {
      target[k] = 0;
    } else if (!COEFF_IS_MPZ(values->coeffs[k]) && !COEFF_IS_MPZ(*values->den)) {
      target[k] = static_cast<Real>(values->coeffs[k]) / static_cast<Real>(*values->den);
    } else {
      // Rounding needs no lowest terms, and the gcd would cost more than the division.
      Rational unreduced;
      fmpz_get_mpz(mpq_numref(raw(unreduced)), values->coeffs + k);
      fmpz_get_mpz(mpq_denref(raw(unreduced)), values->den);
      target[k] = to_real<Real>(unreduced);
    }
  }
}

template void round_coefficients(const Polynomial&, std::span<double>);
template void round_coefficients(const Polynomial&, std::span<long double>);
template void round_coefficients(const Polynomial&, std::span<Float>);

}  // namespace atomopt
