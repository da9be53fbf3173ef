// Enclosures against MPFR, which evaluates each expression as it was written and shares no code with them.
#include <array>
#include <map>

#include "model/enclosure/balls/evaluator.hpp"
#include "model/numbers/real.hpp"
#include "model/numbers/short_numbers.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

using MpfrFunction = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
int mpfr_erfcx(mpfr_ptr result, mpfr_srcptr u, mpfr_rnd_t rounding) {
  Float scale;
  mpfr_sqr(scale.get(), u, rounding);
  mpfr_exp(scale.get(), scale.get(), rounding);
  mpfr_erfc(result, u, rounding);
  return mpfr_cmp_ui(u, 1000) > 0 ? mpfr_set_ui(result, 0, rounding) + mpfr_ui_div(result, 1, result, rounding)
                                  : mpfr_mul(result, result, scale.get(), rounding);
}
int mpfr_log_gamma(mpfr_ptr result, mpfr_srcptr u, mpfr_rnd_t rounding) {
  int sign = 0;
  return mpfr_lgamma(result, &sign, u, rounding);
}

/// By Newton's method on w e^w - u, from the right, where it is convex.
int mpfr_lambertw(mpfr_ptr result, mpfr_srcptr u, mpfr_rnd_t rounding) {
  Float target;
  mpfr_set(target.get(), u, rounding);
  Float w;
  mpfr_log1p(w.get(), u, rounding);
  Float scale;
  for (int step = 0; step < 40; ++step) {
    mpfr_exp(scale.get(), w.get(), rounding);
    w = w - (w - target / scale) / (w + 1);
  }
  if (target < -std::exp(-1.0)) mpfr_set_nan(w.get());
  return mpfr_set(result, w.get(), rounding);
}

/// A new function needs its entry here. tests/reference/compare_special.py holds the families against mpmath.
const std::map<std::string_view, MpfrFunction> mpfr_functions{
    {"abs", mpfr_abs},         {"sqrt", mpfr_sqrt},   {"cbrt", mpfr_cbrt},        {"exp", mpfr_exp},
    {"exp2", mpfr_exp2},       {"expm1", mpfr_expm1}, {"log", mpfr_log},          {"log2", mpfr_log2},
    {"log10", mpfr_log10},     {"log1p", mpfr_log1p}, {"sin", mpfr_sin},          {"cos", mpfr_cos},
    {"tan", mpfr_tan},         {"asin", mpfr_asin},   {"acos", mpfr_acos},        {"atan", mpfr_atan},
    {"sinh", mpfr_sinh},       {"cosh", mpfr_cosh},   {"tanh", mpfr_tanh},        {"erf", mpfr_erf},
    {"erfcx", mpfr_erfcx},     {"gamma", mpfr_gamma}, {"lgamma", mpfr_log_gamma}, {"lambertw", mpfr_lambertw},
    {"floor", mpfr_rint_floor}};

/// A value that is undefined or too large to go on with.
struct Unusable {
  bool is_undefined = false;
};

Float reference_step(const Expression::Node& node, const std::vector<Float>& operands, const Rational& at) {
  using Kind = Expression::Node::Kind;
  Float result;
  switch (node.kind) {
    case Kind::polynomial:
      return to_real<Float>(node.polynomial(at));
    case Kind::pi:
      mpfr_const_pi(result.get(), MPFR_RNDN);
      break;
    case Kind::add:
      return operands[0] + operands[1];
    case Kind::subtract:
      return operands[0] - operands[1];
    case Kind::multiply:
      return operands[0] * operands[1];
    case Kind::divide:
      return operands[0] / operands[1];
    case Kind::power:
      mpfr_pow(result.get(), operands[0].get(), operands[1].get(), MPFR_RNDN);
      break;
    case Kind::minimum:
      return std::min(operands[0], operands[1]);
    case Kind::maximum:
      return std::max(operands[0], operands[1]);
    case Kind::by_sign:
      return operands[operands[3] < 0 ? 0 : operands[3] == 0 ? 1 : 2];
    case Kind::angle:
      mpfr_atan2(result.get(), operands[0].get(), operands[1].get(), MPFR_RNDN);
      break;
    case Kind::spectral:
    case Kind::piecewise:
    case Kind::datum:
    case Kind::data_sum:
    case Kind::series:
    case Kind::unknown:
      throw Unusable{};
    case Kind::function:
      mpfr_functions.at(node.function->name())(result.get(), operands[0].get(), MPFR_RNDN);
      // Far out these round to 1, which can lie in a domain that their true value misses.
      if ((node.function->name() == "tanh" || node.function->name() == "erf") && abs(result) == 1) throw Unusable{};
  }
  return result;
}

Rational reference(const Expression& expression, const Rational& at) {
  const Float::Precision precision(800);
  return to_rational(fold<Float>(expression, [&](const Expression& part, const std::vector<Float>& operands) {
    Float value = reference_step(part.node(), operands, at);
    if (isnan(value)) throw Unusable{true};
    if (!(abs(value) < 1e40) || (value != 0 && abs(value) < 1e-40)) throw Unusable{};
    return value;
  }));
}

Expression random_line(Random& random) {
  const Expression slope = random.between(0, 5) == 0
                               ? Expression::pi()
                               : Expression(Rational(random.between(1, 6), random.between(0, 1) * 6 - 3));
  return slope * x() + Rational(random.between(0, 1) * random.between(-4, 4), 4);
}

Expression random_waves(Random& random) {
  Expression sum = random.between(-2, 2);
  for (int k = 0; k < 12; ++k)
    sum = sum + random_rational(random) * (k % 2 == 0 ? sin : cos)(random_line(random) * (k + 1));
  return sum;
}

Expression random_expression(Random& random, int depth) {
  if (depth == 0) {
    const int kind = random.between(0, 11);
    if (kind < 2) return kind == 0 ? random_waves(random) : random_polynomial(random, 30) / 50;
    if (kind == 2)
      return Expression(random_polynomial(random, 3)) / (pow(random_polynomial(random, 2), 2) + Rational(1, 100));
    return kind < 8 ? random_line(random) : random_polynomial(random, 3) / 10;
  }
  const Expression a = random_expression(random, depth - 1);
  const int kind = random.between(0, 19);
  if (kind > 9) return apply(elementary_functions()[random.between(0, count(elementary_functions()) - 1)], a);
  if (kind == 9) return pow(a, Rational(2 * random.between(-2, 3) + 1, random.between(1, 4)));
  const Expression b = random_expression(random, random.between(0, depth - 1));
  return std::array{
      a + b, a - b, a * b, a / b, min(a, b), max(a, b), pow(abs(a), b * sin(x())), where(b < a / 3, a, b), atan2(a, b)}
      .at(kind);
}

Segment random_segment(Random& random) {
  const Rational start = Rational(random.between(-8, 8) * random.between(0, 1), 4);
  const Rational width = power_of_two(random.between(-8, 1)) * Rational(random.between(2, 5), 3);
  const Accuracy accuracy{random.between(1, 9), random.between(0, 3) == 0 ? 24 : 128, random.between(0, 1) == 0};
  switch (random.between(0, 6)) {
    case 0:
      return {start, start + width, Anchor::from, accuracy};
    case 1:
      return {start - width, start, Anchor::to, accuracy};
    case 2:
      return {(random.between(0, 1) == 0 ? 4 : 16) * width, Place::infinity(1), Anchor::to, accuracy};
    case 3:
      return {Place::infinity(-1), -4 * width, Anchor::from, accuracy};
    case 4:
      return {start + width, start + width, Anchor::none, accuracy};
    default:
      return {start - width / 3, start + width, Anchor::none, accuracy};
  }
}

/// Beyond the error of the reference.
Rational blur_of(const Rational& value) { return (abs(value) + 1) * power_of_two(-200); }

bool series_holds(const ScaledSeries& series, const Rational& t, const Rational& value) {
  Rational sum = 0;
  for (int k = count(series.terms) - 1; k >= 0; --k) sum = sum * t + exact(series.terms[k]);
  const Rational unit = power_of_two(series.exponent);
  const Rational error =
      exact(series.noise) + exact(series.tail) * power(abs(t), series.order) + power_of_two(-51) * abs(t);
  return abs(series.offset + unit * sum - value) <= unit * error + blur_of(value);
}

struct Tally {
  int values = 0;
  int series = 0;
  int slopes = 0;
};

void check_at(const Expression& expression, Evaluator& evaluator, std::pair<int, int> nodes, const Segment& segment,
              const Rational& t, Tally& tally) {
  const auto [node, slope] = nodes;
  const Rational at = segment.at(t).rational;
  INFO(expression.to_string() << " at " << at << " in [" << segment.from.rational << ", " << segment.to.rational
                              << "], order " << segment.accuracy.order);
  const auto holds = [&](int index, const Rational& value) {
    return evaluator.lower(index) <= value + blur_of(value) &&
           evaluator.upper(index).value_or(value) >= value - blur_of(value) &&
           (abs(value) <= blur_of(value) || evaluator.signs(index).holds(value.sign())) &&
           (evaluator.signs(index).negative || evaluator.signs(index).zero || evaluator.signs(index).positive);
  };
  Rational value;
  try {
    value = reference(expression, at);
  } catch (const Unusable& unusable) {
    CHECK((!unusable.is_undefined || evaluator.domain(node) != Domain::everywhere));
    return;
  }
  // MPFR goes on from 1/0 and 0^0, and takes a negative number to any exponent that happens to be whole.
  if (evaluator.domain(node) == Domain::nowhere && segment.is_point()) return;
  REQUIRE(evaluator.domain(node) != Domain::nowhere);
  REQUIRE(holds(node, value));
  ++tally.values;
  if (const std::optional<ScaledSeries> series = evaluator.series(node)) {
    REQUIRE(series_holds(*series, t, value));
    ++tally.series;
  }
  if (evaluator.domain(slope) != Domain::everywhere || segment.is_point()) return;
  try {
    const Rational step = power_of_two(-380);
    REQUIRE(holds(slope, (reference(expression, at + step) - value) / step));
    ++tally.slopes;
  } catch (const Unusable&) {
    return;
  }
}

void check_on_random_segment(const Expression& expression, Random& random, Tally& tally) {
  Tape tape;
  const int node = tape.add(expression);
  const int slope = add_slope(tape, node);
  const Segment segment = random_segment(random);
  Watch watch;
  Evaluator evaluator(tape, segment, watch);
  for (int k = 0; k < 5; ++k) {
    const double share = k == 0 ? 1 - 0x1p-30 / 3 : k == 1 ? random.next() / 1000 : random.next();
    check_at(expression, evaluator, {node, slope}, segment,
             exact(segment.anchor == Anchor::none ? share : std::abs(share)), tally);
  }
}

}  // namespace

TEST_CASE("The enclosures of each function hold its values", "[model]") {
  Random random;
  for (const Elementary& function : elementary_functions()) {
    Tally tally;
    for (int trial = 0; trial < 150; ++trial)
      check_on_random_segment(apply(function, random_expression(random, 0)), random, tally);
    INFO(function.name());
    CHECK(tally.values > 100);
    CHECK(tally.series > 50);
    CHECK(tally.slopes > 50);
  }
}

TEST_CASE("The enclosures of random expressions hold their values and slopes", "[model]") {
  Random random;
  Tally tally;
  for (int trial = 0; trial < 8000; ++trial) {
    std::optional<Expression> expression;
    error_of([&] { expression = random_expression(random, random.between(1, 3)); });
    if (expression) check_on_random_segment(*expression, random, tally);
  }
  CHECK(tally.values > 15000);
  CHECK(tally.series > 8000);
  CHECK(tally.slopes > 8000);
}

TEST_CASE("Zeros at an anchor cancel, also where balls cannot show them", "[model]") {
  const std::vector<std::tuple<std::string, Place, Rational>> limits{
      {"(sin(x) - x + x^3/6)/x^5", Place(), Rational(1, 120)},
      {"1/expm1(x) - 1/x", Place(), Rational(-1, 2)},
      {"log(3x)/(x - 1/3)", Place(Rational(1, 3)), 3},
      {"(1 + cos(x))/(x - pi)^2", Place(0, 1), Rational(1, 2)},
      {"(atan(x) - asin(x))/x^3", Place(), Rational(-1, 2)},
      {"(cbrt(x) - 1/3)/(x - 1/27)", Place(Rational(1, 27)), 3},
  };
  for (const auto& [text, anchor, limit] : limits) {
    Tape tape;
    const int node = tape.add(parse_expression_problem("min " + text).objective());
    Watch watch;
    Evaluator evaluator(tape, {anchor, anchor + Place(Rational(1, 3000000)), Anchor::from, {12, 256}}, watch);
    INFO(text);
    CHECK(evaluator.lower(node) >= limit - Rational(1, 10000));
    CHECK(evaluator.upper(node).value_or(limit + 1) <= limit + Rational(1, 10000));
  }
}

TEST_CASE("The simplest fraction of an interval is found", "[model]") {
  CHECK(simplest_between(Rational(31, 100), Rational(34, 100)) == Rational(1, 3));
  CHECK(simplest_between(Rational(-315, 100), Rational(-314, 100)) == Rational(-22, 7));
  CHECK(simplest_between(Rational(5, 7), Rational(5, 7)) == Rational(5, 7));
  CHECK(simplest_between(Rational(3, 2), 9) == 2);
  CHECK(simplest_between(-1, 2) == 0);
}

}  // namespace atomopt::test
