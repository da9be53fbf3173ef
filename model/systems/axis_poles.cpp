// The exact characteristic polynomial of a large matrix takes minutes. So only the diagonal blocks that need it get
// one, and the rest is done modulo a prime.
#include "model/systems/axis_poles.hpp"

#include <algorithm>

#include "model/polynomial/exact_matrix.hpp"
#include "model/polynomial/residue.hpp"
#include "model/support/random.hpp"

namespace atomopt {
namespace {

using ModularPolynomial = Owned<nmod_poly_struct, nmod_poly_clear>;

Residue residue_of(const Rational& value) {
  const Residue bottom(mpz_fdiv_ui(mpq_denref(raw(value)), Residue::prime));
  if (bottom == Residue()) throw InputError("a denominator of the model is a multiple of 4,294,967,291");
  return Residue(mpz_fdiv_ui(mpq_numref(raw(value)), Residue::prime)) * bottom.raised(Residue::prime - 2);
}

void set_characteristic_residues(ModularPolynomial& result, const SparseMatrix& matrix, Watch& watch) {
  const int size = matrix.rows();
  FlintMatrix whole(size, size);
  for (int i = 0; i < size; ++i) {
    watch.poll();
    for (const auto& [j, value] : matrix.row(i)) fmpz_set_ui(whole(i, j), residue_of(value).value());
  }
  Owned<nmod_mat_struct, nmod_mat_clear> reduced(nmod_mat_init, size, size, Residue::prime);
  fmpz_mat_get_nmod_mat(reduced, whole);
  nmod_mat_charpoly(result, reduced);
  watch.poll();
  FlintIntegerPolynomial lifted;
  fmpz_poly_set_nmod_poly(lifted, result);
  confirm(is_characteristic_value(numerator_at(lifted), whole), "a characteristic polynomial");
}

/// The states that reach each other. In some order of these groups, A is block triangular.
std::vector<std::vector<int>> strong_components(const SparseMatrix& a) {
  const int size = a.rows();
  std::vector<std::vector<char>> reaches(size, std::vector<char>(size));
  for (int i = 0; i < size; ++i) {
    reaches[i][i] = 1;
    for (const auto& [j, value] : a.row(i)) reaches[i][j] = 1;
  }
  for (int k = 0; k < size; ++k) {
    for (std::vector<char>& row : reaches) {
      if (row[k] != 0) std::ranges::transform(row, reaches[k], row.begin(), std::bit_or<char>());
    }
  }
  // Two states reach each other exactly if they reach the same states.
  std::map<std::vector<char>, std::vector<int>> groups;
  for (int i = 0; i < size; ++i) groups[reaches[i]].push_back(i);
  std::vector<std::vector<int>> components;
  components.reserve(groups.size());
  for (auto& [reached, group] : groups) components.push_back(std::move(group));
  return components;
}

/// A root on the axis is also one of p(-s), or in discrete time of the reversed polynomial.
bool may_have_axis_roots(const SparseMatrix& block, bool is_discrete, Watch& watch) {
  ModularPolynomial own(nmod_poly_init, Residue::prime);
  ModularPolynomial mirrored(nmod_poly_init, Residue::prime);
  set_characteristic_residues(own, block, watch);
  const int degree = block.rows();
  for (int k = 0; k <= degree; ++k) {
    const ulong coefficient = nmod_poly_get_coeff_ui(own, is_discrete ? degree - k : k);
    nmod_poly_set_coeff_ui(mirrored, k, is_discrete || k % 2 == 0 ? coefficient : Residue::prime - coefficient);
  }
  nmod_poly_gcd(mirrored, own, mirrored);
  return mirrored->length > 1;
}

Polynomial mirrored(const Polynomial& polynomial, bool is_discrete) {
  if (!is_discrete) return reflected(polynomial);
  std::vector<Rational> reversed;
  for (int k = polynomial.degree(); k >= 0; --k) reversed.push_back(polynomial.coefficient(k));
  return Polynomial::from_coefficients(reversed);
}

/// (1 - s)^degree p((1 + s) / (1 - s))
Polynomial from_circle_to_axis(const Polynomial& polynomial) {
  Polynomial sum;
  Polynomial scale = 1;
  for (int k = polynomial.degree(); k >= 0; --k, scale = scale * affine(1, -1))
    sum = sum * affine(1, 1) + scale * polynomial.coefficient(k);
  return sum;
}

/// The common roots of the real and the imaginary part of p(i v).
std::vector<RealRoot> axis_heights(const Polynomial& polynomial, Watch& watch) {
  std::array<std::vector<Rational>, 2> parts;
  parts.fill(std::vector<Rational>(polynomial.degree() + 1));
  for (int k = 0; k <= polynomial.degree(); ++k) parts.at(k % 2)[k] = (k % 4 < 2 ? 1 : -1) * polynomial.coefficient(k);
  const Polynomial common = gcd(Polynomial::from_coefficients(parts[0]), Polynomial::from_coefficients(parts[1]));
  return common.degree() > 0 ? real_roots(common, watch) : std::vector<RealRoot>();
}

bool divides_residues(const Polynomial& monic, std::vector<Residue> dividend) {
  std::vector<Residue> divisor;
  for (int k = 0; k <= monic.degree(); ++k) divisor.push_back(residue_of(monic.coefficient(k)));
  for (int shift = count(dividend) - count(divisor); shift >= 0; --shift) {
    const Residue lead = dividend[shift + monic.degree()];
    for (int k = 0; k < count(divisor); ++k) dividend[shift + k] = dividend[shift + k] - lead * divisor[k];
  }
  return std::ranges::all_of(dividend, [](Residue rest) { return rest == Residue(); });
}

}  // namespace

std::vector<AxisFactor> axis_factors(const StateSpace& system, Watch& watch) {
  std::vector<AxisFactor> found;
  for (const std::vector<int>& states : strong_components(system.a)) {
    const SparseMatrix block = system.a.picked(states, states);
    if (!may_have_axis_roots(block, system.is_discrete, watch)) continue;
    const Polynomial whole = characteristic_polynomial(block);
    const Polynomial common = gcd(whole, mirrored(whole, system.is_discrete));
    for (const Polynomial& each : common.degree() > 0 ? irreducible_factors(common) : std::vector<Polynomial>()) {
      const Polynomial factor = each / each.coefficient(each.degree());
      auto known = std::ranges::find_if(found, [&](const AxisFactor& old) { return (old.factor - factor).is_zero(); });
      if (known == found.end())
        known = found.insert(
            known, {factor, 0, axis_heights(system.is_discrete ? from_circle_to_axis(factor) : factor, watch)});
      known->multiplicity += without_powers(whole, factor).exponent;
    }
  }
  std::erase_if(found, [&](const AxisFactor& each) {
    return each.heights.empty() && !(system.is_discrete && each.factor(-1) == 0);
  });
  return found;
}

// For a mix b of the inputs and c of the outputs, c (s I - A)^-1 b = det(s I - A + b c) / det(s I - A) - 1. A power
// of a factor that does not divide the numerator modulo the prime does not divide it at all.
std::vector<AxisFactor> shown_in_response(const StateSpace& system, std::vector<AxisFactor> factors, Watch& watch) {
  if (factors.empty()) return factors;
  Random random;
  const auto mix = [&](int size) {
    SparseMatrix weights(size, 1);
    for (int k = 0; k < size; ++k) weights.add(k, 0, random.between(1, 1 << 22));
    return weights;
  };
  const SparseMatrix column = system.b * mix(system.inputs());
  const SparseMatrix row = mix(system.outputs()).transposed() * system.c;
  ModularPolynomial closed_loop(nmod_poly_init, Residue::prime);
  set_characteristic_residues(closed_loop, system.a + Rational(-1) * column * row, watch);
  std::vector<Residue> numerator;
  for (int k = 0; k <= system.states(); ++k) numerator.emplace_back(nmod_poly_get_coeff_ui(closed_loop, k));
  std::erase_if(factors, [&](const AxisFactor& each) {
    return divides_residues(pow(each.factor, each.multiplicity), numerator);
  });
  return factors;
}

}  // namespace atomopt
