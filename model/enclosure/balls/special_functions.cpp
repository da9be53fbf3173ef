// The records of the special functions. Their series come from Arb's Taylor coefficients.
#include "model/enclosure/balls/records.hpp"

namespace atomopt {
namespace {

/// The first `length` Taylor coefficients, each for all u in the range.
using Coefficients = std::function<std::vector<Bounds>(const Bounds& u, int length)>;

MaybeSeries series_by(const Coefficients& coefficients, const SeriesRing& ring, const BallSeries& u) {
  const Bounds values = ring.body(u);
  const bool is_fixed = u.terms->length <= 1 && mag_is_zero(u.tail) != 0;
  const Bounds next = is_fixed ? Bounds(Rational(0)) : coefficients(values, u.order + 1).back();
  if (!next.is_finite()) return std::nullopt;
  return ring.composed(coefficients(Bounds(u.term(0)), u.order), next, u);
}

/// For a function all of whose derivatives are monotone. `at_point` gives the coefficients at one number.
template <class AtPoint>
std::vector<Bounds> between_ends(const Bounds& u, int length, AtPoint at_point) {
  std::vector<Bounds> found(length);
  if (!u.is_finite()) return found;
  const BallPolynomial first = at_point(ball_of(u.lower), length);
  const BallPolynomial last = arf_equal(u.lower, u.upper) != 0 ? first : at_point(ball_of(u.upper), length);
  for (int k = 0; k < length; ++k) found[k] = hull(Bounds(BallSeries{first}.term(k)), Bounds(BallSeries{last}.term(k)));
  return found;
}

/// The range of a monotone function, also where an end of u is infinite or outside its domain.
template <class AtPoint>
Bounds monotone_range(const Bounds& u, int direction, const Bounds& image, AtPoint at_point) {
  const auto at = [&](const Dyadic& end) { return between_ends({end, end}, 1, at_point).front(); };
  return common({at(direction > 0 ? u.lower : u.upper).lower, at(direction > 0 ? u.upper : u.lower).upper}, image);
}

std::optional<Growth> no_growth(const Growth& /*u*/, Holding /*holding*/) { return std::nullopt; }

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
  const Combination inverse = tape.quotient(number(1), square);
  const Combination rest = Rational(3, 4) * tape.product(tape.new_share(), tape.power(inverse, 2));
  return tape.quotient(number(1) - half() * inverse + rest,
                       tape.product(tape.power(tape.call(Primitive::pi, {}), half()), far.u));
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

}  // namespace

std::vector<Elementary> special_records() { return {erfcx_record()}; }

}  // namespace atomopt
