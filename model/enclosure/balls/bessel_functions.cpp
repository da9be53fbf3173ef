// The records of the Bessel functions J_n(u) and I_n(u). They are (u/2)^n F_(n+1)(z), with z = -u^2/4 and z = u^2/4.
#include "model/enclosure/balls/records.hpp"

namespace atomopt {
namespace {

constexpr int most_bessel_order = 1000;

const Elementary& bessel_kernel(const Rational& b);

/// Its series has terms of up to e^(2 sqrt |z|), which cancel for z < 0.
Bounds kernel_at(const Rational& b, const Ball& z) {
  constexpr double most_added_bits = 4096;
  const double lost_bits = arb_is_negative(z) != 0 ? 3 * std::sqrt(mag_get_d(size_of(z))) : 0;
  const Float::Precision precision(Float::bits() + std::lround(std::min(lost_bits, most_added_bits)));
  Ball value;
  arb_hypgeom_0f1(value, ball_of(b), z, 1, Float::bits());
  return Bounds(value);
}

/// Landau's |J_n(x)| <= 0.7858 x^(-1/3) for n >= 0 makes |F_b(z)| at most 5/8 |z| to this power, for z < 0.
Rational decay_of(const Rational& b) { return (1 - b) / 2 - Rational(1, 6); }
Rational landau_factor() { return {5, 8}; }

/// For b >= 1, F_b rises for z >= 0, and is nowhere larger in size for z <= 0 than at 0.
Bounds rough_kernel_range(const Rational& b, const Bounds& z) {
  if (b < 1) return z.is_finite() ? kernel_at(b, z.ball()) : Bounds();
  const auto at = [&](const Dyadic& end) { return arf_is_finite(end) != 0 ? kernel_at(b, ball_of(end)) : Bounds(); };
  if (arf_sgn(z.lower) >= 0) return {at(z.lower).lower, at(z.upper).upper};
  Bounds size = at(arf_sgn(z.upper) > 0 ? z.upper : Dyadic());
  if (arf_sgn(z.upper) < 0) size = min(size, Bounds(landau_factor()) * power(reciprocal(abs(z)), -decay_of(b)));
  return {(-min(size, at(Dyadic()))).lower, size.upper};
}

/// By the mean value theorem about the middle, since F_b' is F_(b + 1).
Bounds kernel_range(const Rational& b, const Bounds& z) {
  if (!z.is_finite()) return rough_kernel_range(b, z);
  const Ball whole = z.ball();
  const Ball middle = ball_of(Dyadic(arb_midref(whole)));
  if (arf_equal(z.lower, z.upper) != 0) return kernel_at(b, ball_of(z.lower));
  const Bounds spread = (z + -Bounds(middle)) * rough_kernel_range(b + 1, hull(z, Bounds(middle)));
  return common(kernel_at(b, middle) + spread, rough_kernel_range(b, z));
}

MaybeSeries kernel_series(const Rational& b, const SeriesRing& ring, const BallSeries& z) {
  const auto coefficients = [&](const Bounds& at, int first, int length) {
    std::vector<Bounds> found;
    for (int k = first; k < length; ++k) found.push_back(kernel_range(b + k, at) * Bounds(1 / factorial(k)));
    return found;
  };
  const Bounds next = coefficients(ring.body(z), z.order, z.order + 1).front();
  return next.is_finite() ? MaybeSeries(ring.composed(coefficients(Bounds(z.term(0)), 0, z.order), next, z))
                          : std::nullopt;
}

/// I_n(x) sqrt(2 pi x) / e^x, for n = b - 1 >= 0 and x = 2 sqrt(z) >= 1. By Poisson's integral it is the mean of (1 -
/// y)^a, or of 0 for y > 1, where a = n - 1/2 and y has the gamma distribution of shape a + 1 and rate 2x. Three terms
/// of the binomial series err by at most 2 (|a| + 2)^3 y^3, but for the pole at 1 if a < 0, which adds less than 14 /
/// x^3 to the mean.
Combination scaled_bessel_i(const Rational& b, Tape& tape, const Combination& z) {
  const Rational a = b - Rational(3, 2);
  const Rational error = (power(abs(a) + 2, 3) * (a + 1) * (a + 2) * (a + 3) / 4 + 14) / 8;
  return number(1) - Rational(a * (a + 1) / 4) * tape.power(z, -half()) +
         Rational((a - 1) * a * (a + 1) * (a + 2) / 32) * tape.power(z, -1) +
         error * tape.product(Rational(2) * tape.new_share() - number(1), tape.power(z, Rational(-3, 2)));
}

/// For n >= 0, I_n(x) <= I_0(x) <= e^x sqrt(pi / (8 x)), since 1 - cos a >= 2 a^2 / pi^2 in the integral for I_0. That
/// serves until x = 2 (n + 2)^2, from where on the terms above are small.
std::optional<Combination> kernel_far_out(const Rational& b, Tape& tape, const FarArgument& far) {
  if (b < 1 || !far.takes_estimate) return std::nullopt;
  if (far.sign < 0)
    return landau_factor() *
           tape.product(Rational(2) * tape.new_share() - number(1), tape.power(Rational(-1) * far.u, decay_of(b)));
  const Combination growth = tape.product(tape.call("exp", Rational(2) * tape.power(far.u, half())),
                                          tape.power(far.u, (1 - b) / 2 - Rational(1, 4)));
  if (far.least < power(b + 1, 4)) return Rational(9, 20) * tape.product(tape.new_share(), growth);
  return half() * tape.product(tape.product(scaled_bessel_i(b, tape, far.u), growth),
                               tape.power(tape.call(Primitive::pi, {}), -half()));
}

/// F_b(z) is the sum of z^k / (k! Gamma(b + k)).
Elementary kernel_record(const Rational& b) {
  return {
      .spellings = "bessel_kernel ",
      .domain = whole_line,
      .rational_value = never_rational,
      .derivative = never_differentiated,
      .bounds = Enclosures{
          .slope = [=](Tape& tape, const Combination& z,
                       const Combination& slope) { return tape.product(slope, tape.call(bessel_kernel(b + 1), z)); },
          .range = [=](const Bounds& z) { return kernel_range(b, z); },
          .series = [=](const SeriesRing& ring, const BallSeries& z) { return kernel_series(b, ring, z); },
          .exact_term =
              [=](const Symbolic& at, int j) {
                return at.is_zero() && is_integer(b)
                           ? ExactTerm(1 / (factorial(j) * factorial(b.convert_to<int>() + j - 1)))
                           : std::nullopt;
              },
          .growth = no_growth,
          .far_form = [=](Tape& tape, const FarArgument& far) { return kernel_far_out(b, tape, far); }},
      .order = b,
      .is_internal = true};
}

const Elementary& bessel_kernel(const Rational& b) { return family_member("bessel_kernel", b, kernel_record); }

/// `sign` is -1 for J and 1 for I. For a whole n, the function of order -n is sign^n times that of order n.
Elementary bessel_record(std::string_view spellings, int sign, const Rational& order) {
  if (abs(order) > most_bessel_order) throw InputError("the order of a Bessel function is past the limit of 1,000");
  const Rational n = is_integer(order) ? abs(order) : order;
  const Rational weight = n != order && !is_integer(n / 2) ? sign : 1;
  const auto of_order = sign < 0 ? besselj : besseli;
  return {.spellings = spellings,
          .domain = is_integer(n) ? whole_line : FunctionDomain{0, {}, n > 0},
          .rational_value =
              [=](const Rational& u) { return u == 0 ? std::optional(Rational(n == 0 ? 1 : 0)) : std::nullopt; },
          .derivative =
              [=](const Expression& u, const Expression& /*value*/) {
                return (of_order(order - 1, u) + sign * of_order(order + 1, u)) / 2;
              },
          .bounds = Rewriting{[=](Tape& tape, const Combination& u) {
            const Combination kernel = tape.call(bessel_kernel(n + 1), Rational(sign, 4) * tape.power(u, 2));
            return weight * (n == 0 ? kernel : tape.product(tape.power(half() * u, n), kernel));
          }},
          .order = order};
}

}  // namespace

Elementary bessel_j_record(const Rational& order) { return bessel_record("besselj ", -1, order); }
Elementary bessel_i_record(const Rational& order) { return bessel_record("besseli ", 1, order); }

}  // namespace atomopt
