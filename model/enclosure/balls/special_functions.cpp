// The records of erfcx and of Lambert's W.
#include "model/enclosure/balls/records.hpp"

namespace atomopt {
namespace {

// erfcx(u) is the Laplace transform of a positive function, so its derivatives are monotone. They meet
// y' = 2 u y - 2 / sqrt(pi), whose terms cancel in 2 log2 |u| bits at each step.
BallPolynomial erfcx_terms(const Ball& u, int length) {
  constexpr slong most_size_bits = 1 << 12;
  const slong size_bits = std::clamp<slong>(arf_abs_bound_lt_2exp_si(arb_midref(u)), 1, most_size_bits);
  const Float::Precision precision(Float::bits() + 2 * (length + 1) * (size_bits + 1));
  Ball term = applied(arb_mul, applied(arb_exp, applied(arb_sqr, u)), applied(arb_hypgeom_erfc, u));
  Ball before = applied(arb_rsqrt, pi_ball());
  arb_neg(before, before);
  BallPolynomial terms;
  for (int k = 0; k < length; ++k) {
    arb_poly_set_coeff_arb(terms, k, term);
    arb_addmul(before, u, term, Float::bits());
    before = std::exchange(term, applied(arb_mul, before, ball_of(Rational(2, k + 1))));
  }
  return terms;
}

/// For u > 0, sqrt(pi) u erfcx(u) lies between two partial sums of its series 1 - 1 / (2 u^2) + ...
std::optional<Combination> erfcx_far_out(Tape& tape, const FarArgument& far) {
  const Combination square = tape.power(far.u, 2);
  if (far.sign < 0) return Rational(2) * tape.call("exp", square) - tape.call("erfcx", Rational(-1) * far.u);
  if (!far.takes_estimate) return std::nullopt;
  constexpr int exact_terms = 4;
  Combination sum = tape.new_share();
  for (int k = exact_terms; k > 0; --k) sum = number(1) - Rational(2 * k - 1, 2) * tape.quotient(sum, square);
  return tape.quotient(sum, tape.product(tape.power(tape.call(Primitive::pi, {}), half()), far.u));
}

Elementary erfcx_record() {
  return {
      .spellings = "erfcx ",
      .domain = whole_line,
      .rational_value = only_at<0, 1>,
      .derivative = [](const Expression& u,
                       const Expression& value) { return 2 * u * value - 2 / sqrt(Expression::pi()); },
      .bounds = Enclosures{
          .slope =
              [](Tape& tape, const Combination& u, const Combination& slope) {
                const Combination start = tape.power(tape.call(Primitive::pi, {}), -half());
                return Rational(2) * tape.product(slope, tape.product(u, tape.call("erfcx", u)) - start);
              },
          .range = [](const Bounds& u) { return monotone_range(u, -1, Bounds(SignSet::only(1)), erfcx_terms); },
          .series =
              [](const SeriesRing& ring, const BallSeries& u) {
                return series_by([](const Bounds& v, int length) { return between_ends(v, length, erfcx_terms); }, ring,
                                 u);
              },
          .exact_term = [](const Symbolic& at, int j) { return at.is_zero() && j == 0 ? ExactTerm(1) : std::nullopt; },
          .growth = no_growth,
          .far_form = erfcx_far_out}};
}

// Of W(v / e), whose domain starts at the whole number -1. The derivatives of W alternate in sign.
BallPolynomial lambert_terms(const Ball& v, int length) {
  const Ball scale = applied(arb_exp, ball_of(Rational(-1)));
  BallPolynomial terms;
  if (arb_equal_si(v, -1) != 0 && length == 1) return line_through(v, Ball());
  arb_poly_lambertw_series(terms, line_through(applied(arb_mul, v, scale), scale), 0, length, Float::bits());
  return terms;
}

const Elementary& scaled_lambert();

/// W(w e^w) is w.
ExactTerm exact_lambert(const Symbolic& v, int j) {
  if (v.is_zero()) return j == 0 ? Symbolic() : Rational(power(Rational(-j), j - 1) / factorial(j)) * exp(Symbolic(-j));
  const Rational w = v.terms().begin()->second;
  return j == 0 && w >= -1 && v == w * exp(Symbolic(Rational(w + 1))) ? ExactTerm(w) : std::nullopt;
}

/// For u >= e and L = log u, W(u) is L - log L + c log(L) / L with 1/2 <= c <= e / (e - 1), by Hoorfar and Hassani.
std::optional<Combination> lambert_far_out(Tape& tape, const FarArgument& far) {
  if (far.sign < 0 || !far.takes_estimate) return std::nullopt;
  const Combination logarithm = tape.call("log", far.u) - number(1);
  const Combination second = tape.call("log", logarithm);
  return logarithm - second +
         tape.product(number(half()) + Rational(11, 10) * tape.new_share(), tape.quotient(second, logarithm));
}

Elementary scaled_lambert_record(const Rational& /*order*/) {
  return {.spellings = "scaled_lambertw ",
          .domain = FunctionDomain{-1, {}, true},
          .rational_value = only_at<0, 0>,
          .derivative = never_differentiated,
          .bounds = Enclosures{
              .slope =
                  [](Tape& tape, const Combination& v, const Combination& slope) {
                    const Combination above = tape.call(scaled_lambert(), v) + number(1);
                    return tape.quotient(tape.product(slope, tape.call("exp", Rational(-1) * above)), above);
                  },
              .range =
                  [](const Bounds& v) {
                    const Bounds image(Bounds(Rational(-1)).lower, Bounds().upper);
                    return signed_like(v, monotone_range(common(v, image), 1, image, lambert_terms));
                  },
              .series =
                  [](const SeriesRing& ring, const BallSeries& v) {
                    return series_by([](const Bounds& u, int length) { return between_ends(u, length, lambert_terms); },
                                     ring, v);
                  },
              .exact_term = exact_lambert,
              .growth = no_growth,
              .far_form = lambert_far_out},
          .is_internal = true};
}

const Elementary& scaled_lambert() { return family_member("scaled_lambertw", 0, scaled_lambert_record); }

Elementary lambert_record() {
  return {.spellings = "lambertw productlog ",
          .domain = whole_line,
          .rational_value = only_at<0, 0>,
          .derivative = [](const Expression& /*u*/, const Expression& value) { return exp(-value) / (1 + value); },
          .bounds = Rewriting{[](Tape& tape, const Combination& u) {
            return tape.call(scaled_lambert(), tape.product(tape.call("exp", number(1)), u));
          }}};
}

}  // namespace

std::vector<Elementary> special_records() { return {erfcx_record(), lambert_record()}; }

}  // namespace atomopt
