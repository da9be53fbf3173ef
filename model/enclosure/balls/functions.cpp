// One record for each elementary function. model/expression/elementary.hpp says what its parts mean.
#include <mutex>

#include "model/enclosure/balls/records.hpp"

namespace atomopt {
namespace {

constexpr FunctionDomain unit_interval{-1, 1, true};

Combination exp_of(Tape& tape, int factor, const Combination& u) { return tape.call("exp", Rational(factor) * u); }
Combination logarithm(Tape& tape, const Combination& u, int base) {
  return tape.quotient(tape.call("log", u), tape.call("log", number(base)));
}

Bounds plus_or_minus(const Place& reach) {
  const Bounds top(ball_of(reach));
  return hull(top, -top);
}
Bounds unit_bounds() { return plus_or_minus(Rational(1)); }

/// Of sin(u + quarters pi / 2). A wide ball loses much, so there the ends and the peaks between them give the range.
Bounds wave_range(const Bounds& u, int quarters) {
  constexpr slong least_wide_exponent = -2;
  if (!u.is_finite()) return unit_bounds();
  const BallFunction function = quarters == 0 ? arb_sin : arb_cos;
  const Ball whole = u.ball();
  Bounds rough = common(Bounds(applied(function, whole)), unit_bounds());
  if (mag_cmp_2exp_si(arb_radref(whole), least_wide_exponent) < 0 || mag_cmp_2exp_si(arb_radref(whole), 2) > 0)
    return rough;
  Bounds range = hull(Bounds(applied(function, ball_of(u.lower))), Bounds(applied(function, ball_of(u.upper))));
  const Bounds turns = u * reciprocal(Bounds(ball_of(Place(0, 2))));
  for (const int peak : {-1, 1}) {
    if ((turns + Bounds(Rational(quarters - peak, 4))).holds_whole_number())
      range = hull(range, Bounds(Rational(peak)));
  }
  return common(rough, range);
}

/// Each angle is turned to one of its own, with as little of pi as the symmetries allow.
Symbolic exact_sine(const Symbolic& angle) {
  const Symbolic rest = angle - Place(0, angle.pis());
  if (!rest.is_zero() && rest.terms().begin()->second < 0) return -1 * exact_sine(-1 * angle);
  const Rational half_turns = round_to_grid(angle.pis(), 0, Rounding::down);
  const int sign = is_integer(half_turns / 2) ? 1 : -1;
  Rational pis = angle.pis() - half_turns;
  if (rest.is_zero()) {
    pis = std::min(pis, Rational(1 - pis));
    // At these twelfths of pi, four times its square is 0 to 4.
    constexpr std::array twelfths{0, 2, 3, 4, 6};
    const auto* const found = std::ranges::find(twelfths, Rational(12 * pis), [](int each) { return Rational(each); });
    if (found != twelfths.end()) return sign * power(Symbolic(Rational(found - twelfths.begin(), 4)), half());
  }
  return sign * Symbolic::call(elementary("sin"), rest + Place(0, pis));
}

ExactTerm wave_term(const Symbolic& angle, int j, int quarters) {
  return Rational(1 / factorial(j)) * exact_sine(angle + Place(0, Rational(j + quarters, 2)));
}

/// The multiple of pi / 12, up to pi / 2 in size, for which this is 0.
ExactTerm plain_angle(const std::function<Symbolic(const Symbolic& sine, const Symbolic& cosine)>& difference) {
  for (const int twelfths : {-6, -4, -3, -2, 0, 2, 3, 4, 6}) {
    const Place angle(0, Rational(twelfths, 12));
    if (difference(exact_sine(angle), exact_sine(angle + Place(0, half()))).is_zero()) return angle;
  }
  return std::nullopt;
}

/// Where f(0) = 0 and u tends to 0, f(u) is u times a value of f' between 0 and u.
std::optional<Growth> through_zero(const Growth& u, Bounds (*slopes)(const Bounds&)) {
  if (u.scale.trend() >= 0) return std::nullopt;
  return Growth{u.factor * slopes(hull(Bounds(Rational(0)), u.range())), u.scale};
}

std::vector<Elementary> algebraic_records() {
  return {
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
      {.spellings = "floor ",
       .domain = whole_line,
       .rational_value = [](const Rational& u) { return round_to_grid(u, 0, Rounding::down); },
       .derivative = [](const Expression& /*u*/, const Expression& /*value*/) -> Expression {
         throw InputError("a step function jumps, and has no derivative there");
       },
       .bounds = Rewriting{[](Tape& tape, const Combination& u) { return tape.floor(u); }}},
  };
}

std::vector<Elementary> exponential_records() {
  return {
      {.spellings = "exp ",
       .domain = whole_line,
       .rational_value = only_at<0, 1>,
       .derivative = [](const Expression& /*u*/, const Expression& value) { return value; },
       .bounds = Enclosures{
           .slope = [](Tape& tape, const Combination& u,
                       const Combination& slope) { return tape.product(slope, tape.call("exp", u)); },
           .range = [](const Bounds& u) { return exp(u); },
           .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries { return ring.exp(u); },
           .exact_term = [](const Symbolic& at, int j) -> ExactTerm { return Rational(1 / factorial(j)) * exp(at); },
           .growth = [](const Growth& u, Holding) { return growth_of_exp(u); },
           .far_form = no_far_form}},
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
           .exact_term = [](const Symbolic& at, int j) -> ExactTerm {
             if (at.is_zero()) return std::nullopt;
             return j == 0 ? log(at) : Rational(binomial(-1, j - 1) / j) * power(at, -j);
           },
           .growth = growth_of_log,
           .far_form = no_far_form}},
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
  };
}

std::vector<Elementary> wave_records() {
  return {
      {.spellings = "sin ",
       .domain = whole_line,
       .rational_value = only_at<0, 0>,
       .derivative = [](const Expression& u, const Expression& /*value*/) { return cos(u); },
       .bounds = Enclosures{
           .slope = [](Tape& tape, const Combination& u,
                       const Combination& slope) { return tape.product(slope, tape.call("cos", u)); },
           .range = [](const Bounds& u) { return wave_range(u, 0); },
           .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries { return ring.wave(u, true); },
           .exact_term = [](const Symbolic& at, int j) -> ExactTerm { return wave_term(at, j, 0); },
           .growth = [](const Growth& u,
                        Holding) { return through_zero(u, [](const Bounds& v) { return wave_range(v, 1); }); },
           .far_form = no_far_form}},
      {.spellings = "cos ",
       .domain = whole_line,
       .rational_value = only_at<0, 1>,
       .derivative = [](const Expression& u, const Expression& /*value*/) { return -sin(u); },
       .bounds = Enclosures{
           .slope = [](Tape& tape, const Combination& u,
                       const Combination& slope) { return tape.product(Rational(-1) * slope, tape.call("sin", u)); },
           .range = [](const Bounds& u) { return wave_range(u, 1); },
           .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries { return ring.wave(u, false); },
           .exact_term = [](const Symbolic& at, int j) -> ExactTerm { return wave_term(at, j, 1); },
           .growth = [](const Growth&, Holding) { return std::optional<Growth>(); },
           .far_form = no_far_form}},
      {.spellings = "tan ",
       .domain = whole_line,
       .rational_value = only_at<0, 0>,
       .derivative = [](const Expression& /*u*/, const Expression& value) { return 1 + pow(value, 2); },
       .bounds = Rewriting{[](Tape& tape, const Combination& u) {
         return tape.quotient(tape.call("sin", u), tape.call("cos", u));
       }}},
  };
}

std::vector<Elementary> inverse_wave_records() {
  return {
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
               [](const Bounds& u) {
                 return signed_like(u, rising_image(common(u, unit_bounds()), Bounds(), arb_asin));
               },
           .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries {
             const Bounds room = Bounds(Rational(1)) + -power(ring.body(u), 2);
             if (room.signs().single() != 1) return std::nullopt;
             return ring.integrated(arb_asin, u, ring.fractional_power(ring.plus_square(1, -1, u), -half()),
                                    power(reciprocal(room), half()));
           },
           .exact_term = [](const Symbolic& at, int j) -> ExactTerm {
             if (at.is_zero()) return j % 2 == 0 ? Symbolic() : Symbolic(abs(binomial(-half(), j / 2)) / j);
             if (j == 0)
               return plain_angle([&](const Symbolic& sine, const Symbolic& /*cosine*/) { return sine - at; });
             return j == 1 && at * at != 1 ? ExactTerm(power(1 - at * at, -half())) : std::nullopt;
           },
           .growth =
               [](const Growth& u, Holding) {
                 return through_zero(
                     u, [](const Bounds& v) { return reciprocal(power(Bounds(Rational(1)) + -power(v, 2), half())); });
               },
           .far_form = no_far_form}},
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
               [](const Bounds& u) {
                 return signed_like(u, rising_image(u, plus_or_minus(Place(0, half())), arb_atan));
               },
           .series = [](const SeriesRing& ring, const BallSeries& u) -> MaybeSeries {
             return ring.integrated(arb_atan, u, ring.inverse(ring.plus_square(1, 1, u)), Bounds(Rational(1)));
           },
           .exact_term = [](const Symbolic& at, int j) -> ExactTerm {
             if (at.is_zero()) return j % 2 == 0 ? Symbolic() : Symbolic(binomial(-1, j / 2) / j);
             if (j == 0)
               return plain_angle([&](const Symbolic& sine, const Symbolic& cosine) { return sine - at * cosine; });
             return j == 1 ? ExactTerm(power(1 + at * at, -1)) : std::nullopt;
           },
           .growth =
               [](const Growth& u, Holding) {
                 return through_zero(u, [](const Bounds& v) { return reciprocal(Bounds(Rational(1)) + power(v, 2)); });
               },
           .far_form =
               [](Tape& tape, const FarArgument& far) {
                 return Rational(far.sign, 2) * tape.call(Primitive::pi, {}) -
                        tape.call("atan", tape.quotient(number(1), far.u));
               }}},
  };
}

std::vector<Elementary> hyperbolic_and_erf_records() {
  return {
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
           .exact_term = [](const Symbolic& at, int j) -> ExactTerm {
             if (!at.is_zero()) return std::nullopt;
             return j % 2 == 0
                        ? Symbolic()
                        : Rational(2 * binomial(-1, j / 2) / (factorial(j / 2) * j)) * power(Place(0, 1), -half());
           },
           .growth =
               [](const Growth& u, Holding) {
                 return through_zero(u, [](const Bounds& v) { return Bounds(steepest_erf()) * exp(-power(v, 2)); });
               },
           .far_form =
               [](Tape& tape, const FarArgument& far) {
                 const Combination rest = tape.product(exp_of(tape, -1, tape.power(far.u, 2)),
                                                       tape.call("erfcx", Rational(far.sign) * far.u));
                 return Rational(far.sign) * (number(1) - rest);
               }}},
  };
}

}  // namespace

std::span<const Elementary> elementary_functions() {
  // Never destroyed, since a thread may outlive main.
  static const auto& records = *new std::vector<Elementary>([] {
    std::vector<Elementary> all;
    for (const auto group : {algebraic_records, exponential_records, wave_records, inverse_wave_records,
                             hyperbolic_and_erf_records, special_records, gamma_records})
      std::ranges::move(group(), std::back_inserter(all));
    return all;
  }());
  return records;
}

const Elementary& elementary(std::string_view name) {
  const auto found = std::ranges::find(elementary_functions(), name, &Elementary::name);
  if (found == elementary_functions().end()) throw std::out_of_range("no function has this name");
  return *found;
}

const Elementary& family_member(std::string_view name, const Rational& order, Elementary (*make)(const Rational&)) {
  static std::mutex guard;
  // Never destroyed, since a thread may outlive main.
  static auto& members = *new std::map<Elementary::Key, Elementary>();
  const std::scoped_lock lock(guard);
  const auto known = members.find({name, order});
  return (known != members.end() ? known : members.emplace(Elementary::Key(name, order), make(order)).first)->second;
}

const Elementary& elementary(std::string_view name, const Rational& order) {
  if (name == "polygamma") return family_member("polygamma", order, polygamma_record);
  return name == "besselj" ? family_member("besselj", order, bessel_j_record)
                           : family_member("besseli", order, bessel_i_record);
}

}  // namespace atomopt
