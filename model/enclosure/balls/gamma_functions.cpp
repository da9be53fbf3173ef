// The records of the gamma function, of the logarithm of its size, and of the derivatives of that.
#include <fmt/format.h>
#include "model/enclosure/balls/records.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

constexpr int most_polygamma_order = 50;

const Elementary& log_gamma_derivative(int order);

BallPolynomial log_gamma_terms(int order, const Ball& u, int length) {
  BallPolynomial terms;
  Ball unknown;
  arb_indeterminate(unknown);
  if (arb_is_positive(u) == 0) return line_through(unknown, unknown);
  arb_poly_lgamma_series(terms, line_through(u, ball_of(Rational(1))), order + length, Float::bits());
  for (int k = 0; k < order; ++k) arb_poly_derivative(terms, terms, Float::bits());
  return terms;
}

/// For u > 0 each derivative of log Gamma is monotone. It falls itself to about -0.1215, between 1.46 and 1.47.
Bounds log_gamma_range(int order, const Bounds& u) {
  const auto terms = [&](const Ball& at, int length) { return log_gamma_terms(order, at, length); };
  if (order > 0)
    return monotone_range(u, order % 2 == 1 ? 1 : -1,
                          order == 1 ? Bounds() : Bounds(SignSet::only(order % 2 == 0 ? 1 : -1)), terms);
  const Bounds image(Bounds(Rational(-1, 8)).lower, Bounds().upper);
  Bounds falling = monotone_range(u, -1, image, terms);
  if (arf_cmp(u.upper, Bounds(Rational(146, 100)).lower) <= 0) return falling;
  Bounds rising = monotone_range(u, 1, image, terms);
  if (arf_cmp(u.lower, Bounds(Rational(147, 100)).upper) >= 0) return rising;
  Bounds ends = between_ends(u, 1, terms).front();
  if (arf_equal(u.lower, u.upper) != 0) return ends;
  // It is convex, and its slope is greatest in size at an end.
  const Bounds slopes =
      between_ends(u, 1, [](const Ball& at, int length) { return log_gamma_terms(1, at, length); }).front();
  return common({(ends + -(abs(slopes) * (u + -u))).lower, ends.upper}, image);
}

MaybeSeries log_gamma_series(int order, const SeriesRing& ring, const BallSeries& u) {
  if (ring.body(u).signs().single() != 1) return std::nullopt;
  const auto coefficients = [&](const Bounds& v, int length) {
    std::vector<Bounds> found =
        between_ends(v, length, [&](const Ball& at, int terms) { return log_gamma_terms(order, at, terms); });
    if (order == 0 && arf_equal(v.lower, v.upper) == 0) found.front() = log_gamma_range(0, v);
    return found;
  };
  return series_by(coefficients, ring, u);
}

/// Stirling's series, whose error has the sign of the next term and is smaller.
std::optional<Combination> log_gamma_far_out(int order, Tape& tape, const FarArgument& far) {
  if (far.sign < 0 || !far.takes_estimate) return std::nullopt;
  const Combination& u = far.u;
  const Combination rest = Rational(factorial(order) / 12) * tape.product(tape.new_share(), tape.power(u, -order - 1));
  if (order == 0)
    return tape.product(u - number(half()), tape.call("log", u)) - u +
           half() * tape.call("log", Rational(2) * tape.call(Primitive::pi, {})) + rest;
  const Combination second = Rational(factorial(order - 1) / 2) * tape.power(u, -order) + rest;
  if (order == 1) return tape.call("log", u) - second;
  return Rational(order % 2 == 0 ? 1 : -1) * (factorial(order - 2) * tape.power(u, 1 - order) + second);
}

Elementary log_gamma_record(const Rational& times) {
  const int order = times.convert_to<int>();
  return {.spellings = "log_gamma_derivative ",
          .domain = positive_numbers,
          .rational_value = never_rational,
          .derivative = never_differentiated,
          .bounds = Enclosures{
              .slope =
                  [=](Tape& tape, const Combination& u, const Combination& slope) {
                    return tape.product(slope, tape.call(log_gamma_derivative(order + 1), u));
                  },
              .range = [=](const Bounds& u) { return log_gamma_range(order, u); },
              .series = [=](const SeriesRing& ring, const BallSeries& u) { return log_gamma_series(order, ring, u); },
              .exact_term = [=](const Symbolic& at, int j) -> ExactTerm {
                constexpr int most_exact = 100;
                const Rational whole = at.rational().value_or(0);
                if (order + j > 0 || !is_integer(whole) || whole < 1 || whole > most_exact) return std::nullopt;
                return log(Symbolic(factorial(whole.convert_to<int>() - 1)));
              },
              .growth = no_growth,
              .far_form = [=](Tape& tape, const FarArgument& far) { return log_gamma_far_out(order, tape, far); }},
          .order = times,
          .is_internal = true};
}

const Elementary& log_gamma_derivative(int order) {
  return family_member("log_gamma_derivative", order, log_gamma_record);
}

/// The two arguments from 1 on that stand for u: u + 1 by Gamma(u) = Gamma(u + 1) / u, and 1 - u by
/// Gamma(u) = pi / (sin(pi u) Gamma(1 - u)). So all poles are quotients.
struct Shifted {
  Shifted(Tape& tape, const Combination& u, int order)
      : right(tape.call(log_gamma_derivative(order), u + number(1))),
        left(tape.call(log_gamma_derivative(order), number(1) - u)),
        pi(tape.call(Primitive::pi, {})),
        angle(tape.product(pi, u)) {}

  Combination right;
  Combination left;
  Combination pi;
  Combination angle;
};

Combination gamma_on_tape(Tape& tape, const Combination& u) {
  const Shifted at(tape, u, 0);
  const Combination left =
      tape.quotient(tape.product(at.pi, tape.call("exp", Rational(-1) * at.left)), tape.call("sin", at.angle));
  return tape.call(Primitive::choice, {left, tape.quotient(tape.call("exp", at.right), u), u});
}

Combination log_gamma_on_tape(Tape& tape, const Combination& u) {
  const Shifted at(tape, u, 0);
  const Combination left =
      tape.call("log", at.pi) - tape.call("log", tape.absolute(tape.call("sin", at.angle))) - at.left;
  return tape.call(Primitive::choice, {left, at.right - tape.call("log", u), u});
}

/// The derivatives of cot are polynomials in it.
Combination polygamma_on_tape(int order, Tape& tape, const Combination& u) {
  const Shifted at(tape, u, order + 1);
  Polynomial in_cotangent = Polynomial::variable();
  for (int k = 0; k < order; ++k) in_cotangent = -(1 + pow(Polynomial::variable(), 2)) * in_cotangent.derivative();
  const Combination cotangent = tape.quotient(tape.call("cos", at.angle), tape.call("sin", at.angle));
  Combination waves;
  for (int k = in_cotangent.degree(); k >= 0; k -= 2)
    waves = std::move(waves) + in_cotangent.coefficient(k) * tape.power(cotangent, k);
  const Rational sign = order % 2 == 0 ? 1 : -1;
  return tape.call(Primitive::choice, {sign * at.left - tape.product(tape.power(at.pi, order + 1), waves),
                                       at.right - sign * factorial(order) * tape.power(u, -order - 1), u});
}

void refuse_pole(const Rational& u) {
  if (is_integer(u) && u <= 0) throw InputError(fmt::format("the gamma function has a pole at {}", to_decimal(u, 6)));
}

}  // namespace

std::vector<Elementary> gamma_records() {
  return {{.spellings = "gamma tgamma ",
           .domain = whole_line,
           .rational_value =
               [](const Rational& u) {
                 refuse_pole(u);
                 return is_integer(u) && u <= limits::degree ? std::optional(factorial(u.convert_to<int>() - 1))
                                                             : std::nullopt;
               },
           .derivative = [](const Expression& u, const Expression& value) { return value * polygamma(0, u); },
           .bounds = Rewriting{gamma_on_tape}},
          {.spellings = "lgamma gammaln loggamma ",
           .domain = whole_line,
           .rational_value =
               [](const Rational& u) {
                 refuse_pole(u);
                 return (u - 1) * (u - 2) == 0 ? std::optional(Rational(0)) : std::nullopt;
               },
           .derivative = [](const Expression& u, const Expression& /*value*/) { return polygamma(0, u); },
           .bounds = Rewriting{log_gamma_on_tape}}};
}

Elementary polygamma_record(const Rational& order) {
  if (!is_integer(order) || order < 0 || order > most_polygamma_order)
    throw InputError("the order of polygamma must be a whole number from 0 to the limit of 50");
  const int times = order.convert_to<int>();
  return {.spellings = "polygamma ",
          .domain = whole_line,
          .rational_value =
              [](const Rational& u) {
                refuse_pole(u);
                return std::optional<Rational>();
              },
          .derivative = [=](const Expression& u, const Expression& /*value*/) { return polygamma(times + 1, u); },
          .bounds = Rewriting{[=](Tape& tape, const Combination& u) { return polygamma_on_tape(times, tape, u); }},
          .order = order};
}

}  // namespace atomopt
