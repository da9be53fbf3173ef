// Where floating point stands in for exact algebra, it is held against that.
#include "model/enclosure/balls/evaluator.hpp"
#include "model/enclosure/doubles/double_tape.hpp"
#include "model/polynomial/fixed_point.hpp"
#include "model/roots/real_root.hpp"
#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("Values in fixed point have the bits that were asked for", "[model]") {
  Random random(16);
  for (int trial = 0; trial < 200; ++trial) {
    const Rational root = random_rational(random) / 16;
    const Polynomial p =
        (x() - root) * random_polynomial(random, 120, trial % 2 == 0 ? Basis::monomial : Basis::chebyshev);
    const Rational factor = scaled_value(p, 100, 200) / p(100);
    const Rational at = root + random.between(-3, 3) * power_of_two(-random.between(20, 300));
    CHECK(abs(scaled_value(p, at, 30) - factor * p(at)) <= abs(factor * p(at)) * power_of_two(-29));
    CHECK(sign_at(p, at) == p(at).sign());
  }
}

TEST_CASE("Screened roots are all found, however close", "[model]") {
  Watch watch;
  for (const long gap : {-3L, -20L, -45L, -90L}) {
    const Polynomial pair = (x() - Rational(1, 3)) * (x() - Rational(1, 3) - power_of_two(gap));
    CHECK(isolate_roots(Polynomial::chebyshev(60) * pair, -2, 2, watch).size() == 62);
    CHECK(isolate_roots(Polynomial::chebyshev(60) * (pair + power_of_two(2 * gap)), -2, 2, watch).size() == 60);
  }
}

TEST_CASE("Powers and square factors are taken out whole", "[model]") {
  const Polynomial h = 3 * pow(x(), 2) - 2;
  const PowersTaken taken = without_powers(pow(h, 37) * (x() + 1), h / 5);
  CHECK(taken.exponent == 37);
  CHECK(same(taken.rest, power(5, 37) * (x() + 1)));
  // This factor is x modulo the prime of the first guess.
  CHECK(without_powers(pow(x(), 5) * (x() + 2'147'483'647), x() + 2'147'483'647).exponent == 1);
  CHECK(same(odd_part(-4 * pow(h, 6) * pow(x() + 1, 3)), -x() - 1));
}

TEST_CASE("A table of waves holds what balls hold, with two derivatives", "[model]") {
  Random random(17);
  Watch watch;
  for (const Expression& unit : {Expression::variable() / 2, Expression::pi() * Expression::variable()}) {
    Expression sum = 0;
    for (int k = 1; k <= 40; ++k)
      sum = sum + random_rational(random) * cos(k * unit) + random_rational(random) * sin(-k * unit);
    Tape tape;
    const int node = tape.add(sum);
    DoubleTape doubles = DoubleTape::of(tape, node).value();
    const int slope = add_slope(tape, node);
    const int curvature = add_slope(tape, slope);
    for (int trial = 0; trial < 60; ++trial) {
      const double from = 20 * random.next();
      const double width = std::ldexp(1, -random.between(0, 50));
      const DoubleJet jet = doubles.jet(from, from + width, Shift::rounded);
      const Rational at = exact(from + width * random.between(0, 2) / 2);
      Evaluator balls(tape, {at, at, Anchor::none, {}}, watch);
      const auto holds = [&](DoubleRange range, int of) {
        return exact(range.lower) <= balls.lower(of) && balls.upper(of) <= exact(range.upper);
      };
      CHECK(holds(jet.value, node));
      CHECK((width > 1e-3 || (jet.is_smooth && holds(jet.slope, slope) && holds(jet.curvature, curvature))));
      CHECK((width > 1e-13 || jet.value.width() < 1e-8));
    }
  }
}

TEST_CASE("Rounding to doubles and to a grid goes the way that is asked", "[model]") {
  Random random(18);
  for (int trial = 0; trial < 500; ++trial) {
    const Rational value = random_rational(random) / random.between(1, 1000);
    const double down = to_real<double>(value, Rounding::down);
    const double up = to_real<double>(value, Rounding::up);
    CHECK(exact(down) <= value);
    CHECK(value <= exact(up));
    CHECK((exact(down) == value ? down == up : std::nextafter(down, HUGE_VAL) == up));
    const long exponent = random.between(-9, 2);
    const Rational step = power_of_two(exponent);
    const Rational floor = round_to_grid(value, exponent, Rounding::down);
    CHECK(is_integer(floor / step));
    CHECK(floor <= value);
    CHECK(value < floor + step);
    CHECK(round_to_grid(value, exponent, Rounding::up) == (floor == value ? floor : floor + step));
    CHECK(round_to_grid(value, exponent, Rounding::nearest) == (2 * (value - floor) < step ? floor : floor + step));
  }
}

}  // namespace atomopt::test
