#include "model/roots/real_root.hpp"

#include <algorithm>

#include "model/numbers/short_numbers.hpp"
#include "model/polynomial/fixed_point.hpp"
#include "model/roots/root_screen.hpp"

namespace atomopt {

RealRoot::RealRoot(Polynomial squarefree, Rational from, Rational to)
    : polynomial_(std::move(squarefree)),
      from_(std::move(from)),
      to_(std::move(to)),
      sign_before_(sign_at(polynomial_, from_)) {
  if (polynomial_.degree() == 1) settle(linear_root(polynomial_));
}

void RealRoot::settle(const Rational& value) {
  exact_value_ = value;
  polynomial_ = affine(-value, 1);
  sign_before_ = -1;
}

int RealRoot::compare(const Rational& x) {
  if (x <= from_) return 1;
  if (x >= to_) return -1;
  const int order = sign_at(polynomial_, x) * sign_before_;
  if (order == 0) settle(x);
  if (order != 0) (order > 0 ? from_ : to_) = x;
  return order;
}

void RealRoot::refine() {
  if (exact_value_) {
    const Rational reach =
        power_of_two(binary_exponent(std::min(*exact_value_ - from_, to_ - *exact_value_)) - 1 - secant_bits_);
    secant_bits_ = std::min(2 * secant_bits_, 32L);
    const long grid = binary_exponent(reach) - 1;
    from_ = round_to_grid(*exact_value_ - reach, grid, Rounding::down);
    to_ = round_to_grid(*exact_value_ + reach, grid, Rounding::up);
    return;
  }
  // Abbott's quadratic refinement: try the cell of a fine grid that the secant points to.
  const bool are_long = has_long_value(polynomial_, from_) || has_long_value(polynomial_, to_);
  const auto value_at = [&](const Rational& x) {
    return are_long ? scaled_value(polynomial_, x, secant_bits_ + 8) : polynomial_(x);
  };
  const Rational left = value_at(from_);
  const Rational width = to_ - from_;
  const long grid = binary_exponent(width) - secant_bits_ - 1;
  const Rational guess = round_to_grid(from_ + width * left / (left - value_at(to_)), grid, Rounding::nearest);
  const int side = compare(guess);
  if (side == 0) return;
  const bool hit = compare(guess + side * power_of_two(grid)) != side;
  secant_bits_ = hit ? 2 * secant_bits_ : std::max(2L, secant_bits_ / 2);
  if (!hit && !exact_value_) compare(cut_point(from_, to_));
}

Rational RealRoot::approximate(long bits, Watch& watch) {
  compare(0);
  while (!exact_value_ && (to_ - from_) * power_of_two(bits) > std::min(abs(from_), abs(to_))) {
    watch.poll();
    refine();
  }
  if (exact_value_) return *exact_value_;
  for (const Rational& guess : short_numbers_near((from_ + to_) / 2, width() / 2)) {
    if (!exact_value_) compare(guess);
  }
  return exact_value_ ? *exact_value_ : short_midpoint(from_, to_);
}

Rational RealRoot::approximate(const Frame& frame, long bits, Watch& watch) {
  compare(frame.to_t(0));
  while (!exact_value_ &&
         width() * frame.radius * power_of_two(bits) > std::min(abs(frame.to_x(from_)), abs(frame.to_x(to_)))) {
    watch.poll();
    refine();
  }
  if (exact_value_) return frame.to_x(*exact_value_);
  const Rational from = frame.to_x(from_);
  const Rational to = frame.to_x(to_);
  for (const Rational& guess : short_numbers_near((from + to) / 2, (to - from) / 2)) {
    if (!exact_value_) compare(frame.to_t(guess));
  }
  return exact_value_ ? frame.to_x(*exact_value_) : short_midpoint(from, to);
}

bool RealRoot::is_root_of(const Polynomial& other) {
  if (exact_value_) return sign_at(other, *exact_value_) == 0;
  return is_root_of_factor(conditioned_like(gcd(polynomial_, other), polynomial_));
}

bool RealRoot::is_root_of_factor(const Polynomial& factor) {
  if (sign_at(factor, from_) == sign_at(factor, to_)) return false;
  if (!exact_value_) *this = RealRoot(factor, from_, to_);
  return true;
}

void RealRoot::adapt_to(Polynomial other) {
  while (!other.is_zero() && is_root_of(other)) other = without_powers(other, polynomial_).rest;
}

int compare_roots(RealRoot& one, RealRoot& other, Watch& watch) {
  // At high degrees a gcd costs far more than the few steps that part most roots.
  const int steps_before_gcd =
      std::min(one.polynomial().degree(), other.polynomial().degree()) > most_plain_degree ? 8 : 0;
  for (int step = 0;; ++step) {
    watch.poll();
    if (one.to() <= other.from()) return -1;
    if (other.to() <= one.from()) return 1;
    if (step == steps_before_gcd && one.is_root_of(other.polynomial()) && one.compare(other.from()) > 0 &&
        one.compare(other.to()) < 0) {
      return 0;
    }
    (one.to() - one.from() > other.to() - other.from() ? one : other).refine();
  }
}

Rational cut_point(const Rational& from, const Rational& to) {
  if (from < 0 && to > 0) return 0;
  if (to <= 0) return -cut_point(-to, -from);
  const long high = binary_exponent(to);
  // Next to 0 the exponent doubles, so that a root near 1e-400 is reached in a dozen cuts.
  if (from == 0 && high > 16) return 1;
  if (from == 0) return high < -16 ? power_of_two(2 * high) : short_midpoint(from, to);
  const long low = binary_exponent(from);
  return high - low > 6 ? power_of_two((low + high) / 2) : short_midpoint(from, to);
}

std::vector<RealRoot> isolate_roots(const Polynomial& squarefree, const Rational& from, const Rational& to,
                                    Watch& watch) {
  std::vector<RealRoot> roots;
  std::vector<std::pair<Rational, Rational>> pending{{from, to}};
  std::optional<RootScreen<double>> screen;
  if (squarefree.degree() > most_plain_degree && works_as_declared<double>()) screen.emplace(squarefree);
  const auto roots_between = [&](const Rational& left, const Rational& right) {
    const Screened found = screen ? screen->on(left, right) : Screened::blurred;
    if (found == Screened::no_root) return 0;
    if (found == Screened::monotone) return int{sign_at(squarefree, left) != sign_at(squarefree, right)};
    // Beyond 1 the powers grow so fast that models need as many cuts as the degree, and Descartes' rule mostly none.
    return found == Screened::too_wide && left < 1 && right > -1 ? 2 : sign_variations(squarefree, left, right);
  };
  while (!pending.empty()) {
    watch.poll();
    const auto [left, right] = std::move(pending.back());
    pending.pop_back();
    const int variations = roots_between(left, right);
    if (variations == 1) roots.emplace_back(squarefree, left, right);
    if (variations <= 1) continue;
    Rational cut = cut_beside_roots(left, right, [&](const Rational& x) { return sign_at(squarefree, x) == 0; });
    pending.emplace_back(cut, right);
    pending.emplace_back(left, std::move(cut));
  }
  return roots;
}

std::vector<RealRoot> real_roots(const Polynomial& polynomial, Watch& watch) {
  if (polynomial.degree() < 1) return {};
  const Polynomial simple = squarefree_part(polynomial);
  const Rational reach = root_bound(simple);
  return isolate_roots(simple, -reach, reach, watch);
}

Polynomial conditioned_like(const Polynomial& factor, const Polynomial& source) {
  if (source.basis() != Basis::chebyshev || factor.degree() <= most_plain_degree)
    return factor.in_basis(Basis::monomial);
  return factor.degree() == source.degree() ? source : factor.in_basis(Basis::chebyshev);
}

// Fujiwara's bound. In the Chebyshev basis it holds for |x| + sqrt(x^2 - 1), which is larger, with one more factor 2.
Rational root_bound(const Polynomial& polynomial) {
  const int degree = polynomial.degree();
  if (degree < 1) return 1;
  const long leading = coefficient_exponent(polynomial, degree).value_or(0);
  std::optional<long> largest;
  for (int k = 0; k < degree; ++k) {
    if (const std::optional<long> exponent = coefficient_exponent(polynomial, k)) {
      const long excess = *exponent - leading + 1;
      const long share = (excess + (excess > 0 ? degree - k - 1 : 0)) / (degree - k);
      largest = std::max(largest.value_or(share), share);
    }
  }
  const long exponent = largest.value_or(-1) + 1;
  return power_of_two(polynomial.basis() == Basis::chebyshev ? std::max(exponent + 1, 2L) : exponent);
}

}  // namespace atomopt
