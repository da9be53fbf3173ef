#include "model/roots/root_values.hpp"

namespace atomopt {
namespace {

/// An open interval that holds p(root), by the mean value theorem. It shrinks as the bits rise.
std::pair<Rational, Rational> value_between(const Polynomial& p, RealRoot& root, long bits, Watch& watch) {
  const Rational x = root.approximate(bits, watch);
  const Rational value = p(x);
  const Rational reach = power_of_two(std::max(binary_exponent(abs(root.from()) + abs(root.to())) + 1, 0L));
  const Rational error =
      root.exact_value() || p.degree() < 1 ? power_of_two(-bits) : root.width() * size_bound(p.derivative(), reach);
  const long grid = binary_exponent(error) - 1;
  return {round_to_grid(value - 2 * error, grid, Rounding::down), round_to_grid(value + 2 * error, grid, Rounding::up)};
}

}  // namespace

const Polynomial& minimal_polynomial(RealRoot& root) {
  for (const Polynomial& factor : irreducible_factors(root.polynomial())) {
    if (root.is_root_of(factor)) break;
  }
  return root.polynomial();
}

int compare_values(const Polynomial& p, RealRoot one, const Polynomial& q, RealRoot other, Watch& watch) {
  // Most values differ in their first digits, and need no algebra.
  constexpr long algebra_from_bits = 256;
  std::optional<Polynomial> has_both_as_roots;
  for (long bits = 64;; bits *= 2) {
    const auto [one_from, one_to] = value_between(p, one, bits, watch);
    const auto [other_from, other_to] = value_between(q, other, bits, watch);
    if (one.exact_value() && other.exact_value()) return (p(*one.exact_value()) - q(*other.exact_value())).sign();
    if (one_to <= other_from) return -1;
    if (other_to <= one_from) return 1;
    if (one.exact_value() && other.is_root_of(q - p(*one.exact_value()))) return 0;
    if (other.exact_value() && one.is_root_of(p - q(*other.exact_value()))) return 0;
    if (one.exact_value() || other.exact_value() || bits < algebra_from_bits) continue;
    if (!has_both_as_roots)
      has_both_as_roots = squarefree_part(image_of_roots(minimal_polynomial(one), p, watch) *
                                          image_of_roots(minimal_polynomial(other), q, watch));
    if (sign_variations(*has_both_as_roots, std::min(one_from, other_from), std::max(one_to, other_to)) == 1) return 0;
  }
}

}  // namespace atomopt
