// One record for each elementary function. model/expression/elementary.hpp says what its parts mean.
#include "model/enclosure/balls/ball_series.hpp"
#include "model/enclosure/balls/exact_series.hpp"
#include "model/enclosure/balls/growth.hpp"

namespace atomopt {
namespace {

using MaybeSeries = std::optional<BallSeries>;

constexpr FunctionDomain whole_line;
constexpr FunctionDomain positive_numbers{0};
constexpr FunctionDomain unit_interval{-1, 1, true};

template <int At, int Value>
std::optional<Rational> only_at(const Rational& u) {
  return u == At ? std::optional<Rational>(Value) : std::nullopt;
}

Rational half() { return {1, 2}; }
Rational factorial(int n) { return n < 2 ? Rational(1) : n * factorial(n - 1); }
Combination number(int value) { return Polynomial(value); }
Combination exp_of(Tape& tape, int factor, const Combination& u) { return tape.call("exp", Rational(factor) * u); }
Combination logarithm(Tape& tape, const Combination& u, int base) {
  return tape.quotient(tape.call("log", u), tape.call("log", number(base)));
}

Bounds plus_or_minus(const Place& reach) {
  const Bounds top(ball_of(reach));
  return hull(top, -top);
}
Bounds unit_bounds() { return plus_or_minus(Rational(1)); }

Bounds wave_range(const Bounds& u, BallFunction function) {
  return u.is_finite() ? common(Bounds(applied(function, u.ball())), unit_bounds()) : unit_bounds();
}

/// 2 / sqrt(pi).
Ball steepest_erf() {
  Ball peak = applied(arb_rsqrt, pi_ball());
  arb_mul_2exp_si(peak, peak, 1);
  return peak;
}

/// sin(angle + quarters pi / 2), where that is rational.
ExactTerm exact_sine(const ExactTerm& angle, int quarters) {
  if (!angle || angle->rational != 0 || !is_integer(6 * angle->pis)) return std::nullopt;
  const int sixths = (Integer(numerator(6 * angle->pis) % 12).convert_to<int>() + 12 + 3 * quarters) % 12;
  constexpr std::array<int, 6> halves{0, 1, -1, 2, -1, 1};
  if (halves.at(sixths % 6) < 0) return std::nullopt;
  return Place(Rational(halves.at(sixths % 6) * (sixths < 6 ? 1 : -1), 2));
}

/// Where f(0) = 0 and u tends to 0, f(u) is u times a value of f' between 0 and u.
std::optional<Growth> through_zero(const Growth& u, Bounds (*slopes)(const Bounds&)) {
  if (u.scale.trend() >= 0) return std::nullopt;
  return Growth{u.factor * slopes(hull(Bounds(Rational(0)), u.range())), u.scale};
}

constexpr auto records = std::to_array<Elementary>({
    {.spellings = "abs fabs absolute ",
     .domain = whole_line,
     .rational_value = [](const Rational& u) { return std::optional<Rational>(abs(u)); },
     .derivative = [](const Expression& /*u*/, const Expression& /*value*/) -> Expression {
       throw InputError("abs has a kink, where it has no derivative; differentiate what is inside it");
     },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) { return tape.absolute(u); }}},
    {.spellings = "sqrt ",
     .domain = FunctionDomain{0, {}, true},
     .rational_value = [](const Rational& u) { return exact_root(u, 2); },
     .derivative = [](const Expression& /*u*/, const Expression& value) { return 1 / (2 * value); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) { return tape.power(u, half()); }}},
    {.spellings = "cbrt cuberoot ",
     .domain = whole_line,
     .rational_value =
         [](const Rational& u) {
           const std::optional<Rational> root = exact_root(abs(u), 3);
           return root ? std::optional<Rational>(*root * u.sign()) : std::nullopt;
         },
     .derivative = [](const Expression& /*u*/, const Expression& value) { return 1 / (3 * pow(value, 2)); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) { return tape.call(Primitive::cbrt, {u}); }}},
    {.spellings = "exp ",
     .domain = whole_line,
     .rational_value = only_at<0, 1>,
     .derivative = [](const Expression& /*u*/, const Expression& value) { return value; },
     .bounds =
         Enclosures{.slope = [](Tape& tape, const Combination& u,
                                const Combination& slope) { return tape.product(slope, tape.call("exp", u)); },
                    .range = [](const Bounds& u) { return exp(u); },
                    .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries { return ring.exp(u); },
                    .exact_term = [](const ExactTerm& at, int j) -> ExactTerm {
                      return is_zero_term(at) ? ExactTerm(1 / factorial(j)) : std::nullopt;
                    },
                    .growth = [](const Growth& u, Holding) { return growth_of_exp(u); }}},
    {.spellings = "exp2 ",
     .domain = whole_line,
     .rational_value = [](const Rational& u) { return exact_power(2, u); },
     .derivative = [](const Expression& /*u*/, const Expression& value) { return log(Expression(2)) * value; },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) { return tape.real_power(number(2), u); }}},
    {.spellings = "expm1 ",
     .domain = whole_line,
     .rational_value = only_at<0, 0>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return exp(u); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) { return tape.call("exp", u) - number(1); }}},
    {.spellings = "log ln ",
     .domain = positive_numbers,
     .rational_value = only_at<1, 0>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return 1 / u; },
     .bounds = Enclosures{
         .slope = [](Tape& tape, const Combination& u, const Combination& slope) { return tape.quotient(slope, u); },
         .range = [](const Bounds& u) { return log(u); },
         .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries {
           const Bounds values = ring.body(u);
           if (values.signs().single() != 1) return std::nullopt;
           return ring.integrated(arb_log, u, ring.inverse(u.without_tail()), reciprocal(values));
         },
         .exact_term = [](const ExactTerm& at, int j) -> ExactTerm {
           if (j == 0) return at == Place(1) ? ExactTerm(Place()) : std::nullopt;
           return term_product(Place(binomial(-1, j - 1) / j), term_power(at, -j));
         },
         .growth = growth_of_log}},
    {.spellings = "log2 log_2 log_{2} ",
     .domain = positive_numbers,
     .rational_value = [](const Rational& u) { return whole_logarithm(u, 2); },
     .derivative = [](const Expression& u, const Expression& /*value*/) { return 1 / (log(Expression(2)) * u); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) { return logarithm(tape, u, 2); }}},
    {.spellings = "log10 log_10 log_{10} ",
     .domain = positive_numbers,
     .rational_value = [](const Rational& u) { return whole_logarithm(u, 10); },
     .derivative = [](const Expression& u, const Expression& /*value*/) { return 1 / (log(Expression(10)) * u); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) { return logarithm(tape, u, 10); }}},
    {.spellings = "log1p ",
     .domain = FunctionDomain{-1},
     .rational_value = only_at<0, 0>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return 1 / (1 + u); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) { return tape.call("log", number(1) + u); }}},
    {.spellings = "sin ",
     .domain = whole_line,
     .rational_value = only_at<0, 0>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return cos(u); },
     .bounds = Enclosures{
         .slope = [](Tape& tape, const Combination& u,
                     const Combination& slope) { return tape.product(slope, tape.call("cos", u)); },
         .range = [](const Bounds& u) { return wave_range(u, arb_sin); },
         .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries { return ring.wave(u, true); },
         .exact_term = [](const ExactTerm& at, int j) -> ExactTerm {
           return term_product(Place(1 / factorial(j)), exact_sine(at, j));
         },
         .growth = [](const Growth& u,
                      Holding) { return through_zero(u, [](const Bounds& v) { return wave_range(v, arb_cos); }); }}},
    {.spellings = "cos ",
     .domain = whole_line,
     .rational_value = only_at<0, 1>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return -sin(u); },
     .bounds = Enclosures{
         .slope = [](Tape& tape, const Combination& u,
                     const Combination& slope) { return tape.product(Rational(-1) * slope, tape.call("sin", u)); },
         .range = [](const Bounds& u) { return wave_range(u, arb_cos); },
         .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries { return ring.wave(u, false); },
         .exact_term = [](const ExactTerm& at, int j) -> ExactTerm {
           return term_product(Place(1 / factorial(j)), exact_sine(at, j + 1));
         },
         .growth = [](const Growth&, Holding) { return std::optional<Growth>(); }}},
    {.spellings = "tan ",
     .domain = whole_line,
     .rational_value = only_at<0, 0>,
     .derivative = [](const Expression& /*u*/, const Expression& value) { return 1 + pow(value, 2); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) {
       return tape.quotient(tape.call("sin", u), tape.call("cos", u));
     }}},
    {.spellings = "asin arcsin ",
     .domain = unit_interval,
     .rational_value = only_at<0, 0>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return 1 / sqrt(1 - pow(u, 2)); },
     .bounds = Enclosures{
         .slope =
             [](Tape& tape, const Combination& u, const Combination& slope) {
               return tape.quotient(slope, tape.power(tape.product(number(1) - u, number(1) + u), half()));
             },
         .range =
             [](const Bounds& u) { return signed_like(u, rising_image(common(u, unit_bounds()), Bounds(), arb_asin)); },
         .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries {
           const Bounds room = Bounds(Rational(1)) + -power(ring.body(u), 2);
           if (room.signs().single() != 1) return std::nullopt;
           return ring.integrated(arb_asin, u, ring.fractional_power(ring.plus_square(1, -1, u), -half()),
                                  power(reciprocal(room), half()));
         },
         .exact_term = [](const ExactTerm& at, int j) -> ExactTerm {
           if (is_zero_term(at)) return j % 2 == 0 ? Place() : Place(abs(binomial(-half(), j / 2)) / j);
           if (j > 0 || !at || at->pis != 0) return std::nullopt;
           if (abs(at->rational) == 1) return Place(0, at->rational / 2);
           return abs(at->rational) == half() ? ExactTerm(Place(0, at->rational / 3)) : std::nullopt;
         },
         .growth =
             [](const Growth& u, Holding) {
               return through_zero(
                   u, [](const Bounds& v) { return reciprocal(power(Bounds(Rational(1)) + -power(v, 2), half())); });
             }}},
    // Unlike pi / 2 - asin(u), this form does not cancel near u = 1.
    {.spellings = "acos arccos ",
     .domain = unit_interval,
     .rational_value = only_at<1, 0>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return -1 / sqrt(1 - pow(u, 2)); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) {
       return Rational(2) * tape.call("asin", tape.power(half() * (number(1) - u), half()));
     }}},
    {.spellings = "atan arctan ",
     .domain = whole_line,
     .rational_value = only_at<0, 0>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return 1 / (1 + pow(u, 2)); },
     .bounds = Enclosures{
         .slope = [](Tape& tape, const Combination& u,
                     const Combination& slope) { return tape.quotient(slope, tape.power(u, 2) + number(1)); },
         .range =
             [](const Bounds& u) { return signed_like(u, rising_image(u, plus_or_minus(Place(0, half())), arb_atan)); },
         .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries {
           return ring.integrated(arb_atan, u, ring.inverse(ring.plus_square(1, 1, u)), Bounds(Rational(1)));
         },
         .exact_term = [](const ExactTerm& at, int j) -> ExactTerm {
           if (is_zero_term(at)) return j % 2 == 0 ? Place() : Place(binomial(-1, j / 2) / j);
           return j == 0 && at && at->pis == 0 && abs(at->rational) == 1 ? ExactTerm(Place(0, at->rational / 4))
                                                                         : std::nullopt;
         },
         .growth =
             [](const Growth& u, Holding) {
               return through_zero(u, [](const Bounds& v) { return reciprocal(Bounds(Rational(1)) + power(v, 2)); });
             }}},
    {.spellings = "sinh ",
     .domain = whole_line,
     .rational_value = only_at<0, 0>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return cosh(u); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) {
       return half() * (exp_of(tape, 1, u) - exp_of(tape, -1, u));
     }}},
    {.spellings = "cosh ",
     .domain = whole_line,
     .rational_value = only_at<0, 1>,
     .derivative = [](const Expression& u, const Expression& /*value*/) { return sinh(u); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) {
       return half() * (exp_of(tape, 1, u) + exp_of(tape, -1, u));
     }}},
    {.spellings = "tanh ",
     .domain = whole_line,
     .rational_value = only_at<0, 0>,
     .derivative = [](const Expression& /*u*/, const Expression& value) { return 1 - pow(value, 2); },
     .bounds = Rewriting{[](Tape& tape, const Combination& u) {
       return number(1) - Rational(2) * tape.quotient(number(1), exp_of(tape, 2, u) + number(1));
     }}},
    {.spellings = "erf ",
     .domain = whole_line,
     .rational_value = only_at<0, 0>,
     .derivative = [](const Expression& u,
                      const Expression& /*value*/) { return 2 * exp(-pow(u, 2)) / sqrt(Expression::pi()); },
     .bounds = Enclosures{
         .slope =
             [](Tape& tape, const Combination& u, const Combination& slope) {
               return Rational(2) * tape.quotient(tape.product(slope, exp_of(tape, -1, tape.power(u, 2))),
                                                  tape.power(tape.call(Primitive::pi, {}), half()));
             },
         .range = [](const Bounds& u) { return signed_like(u, rising_image(u, unit_bounds(), arb_hypgeom_erf)); },
         .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries {
           const Ball peak = steepest_erf();
           return ring.integrated(arb_hypgeom_erf, u,
                                  ring.product(ring.constant(peak), ring.exp(ring.plus_square(0, -1, u))),
                                  Bounds(peak));
         },
         .exact_term = [](const ExactTerm& at, int j) -> ExactTerm {
           return is_zero_term(at) && j % 2 == 0 ? ExactTerm(Place()) : std::nullopt;
         },
         .growth =
             [](const Growth& u, Holding) {
               return through_zero(u, [](const Bounds& v) { return Bounds(steepest_erf()) * exp(-power(v, 2)); });
             }}},
});

}  // namespace

std::span<const Elementary> elementary_functions() { return records; }

const Elementary& elementary(std::string_view name) {
  return records.at(std::ranges::find(records, name, &Elementary::name) - records.begin());
}

}  // namespace atomopt
