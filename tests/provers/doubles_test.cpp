// Ratios in doubles: the enclosures against exact values, and the prover against exact algebra.
#include <fmt/format.h>

#include "check/checker.hpp"
#include "check/double_floor.hpp"
#include "model/expression/fraction.hpp"
#include "provers/basins/double_prover.hpp"
#include "provers/signs/rational_prover.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

bool lies_in(const Rational& value, DoubleRange range) {
  return (!isfinite(range.lower) || exact(range.lower) <= value) &&
         (!isfinite(range.upper) || value <= exact(range.upper));
}

Fraction slope_of(const Fraction& f) {
  return reduced(f.top.derivative() * f.bottom - f.top * f.bottom.derivative(), f.bottom * f.bottom);
}

bool has_value_in(const Fraction& f, double at, DoubleRange range) {
  return f.bottom(exact(at)) == 0 || lies_in(f.top(exact(at)) / f.bottom(exact(at)), range);
}

std::string resonances(Random& random, int sections, const char* damping) {
  std::string sum = "0";
  for (int k = 0; k < sections; ++k) {
    sum += fmt::format(" + {0}/(s^2 + 2*{1}*{2}*s + {2}^2)", random.between(-30, 30) + 0.5, damping,
                       random.between(100, 9999) / 128.0);
  }
  return "let s = 1i*w; max abs(" + sum + "), w >= 0";
}

std::optional<Outcome> proved_in_doubles(const std::string& text) {
  Watch watch;
  return prove_in_doubles({parse_expression_problem(text), watch}, SolveOptions().tolerance, watch).outcome;
}

}  // namespace

TEST_CASE("Jets in doubles hold the exact values and derivatives", "[provers]") {
  Random random(13);
  int smooth = 0;
  for (int round = 0; round < 300; ++round) {
    const auto part = [&] { return random_polynomial(random, random.between(0, 5)); };
    const Fraction first{part(), part()};
    const Fraction second{part(), part()};
    const Fraction f = first * first * first + first * second;
    const Expression ratio = Expression(first.top) / first.bottom;
    Tape tape;
    const int node = tape.add(ratio * sqrt(pow(ratio, 4)) + ratio * (Expression(second.top) / second.bottom));
    DoubleTape doubles = DoubleTape::of(tape, node).value();
    const double from = to_double(random_rational(random)) + 0.01;
    const double to = from + std::ldexp(1, -random.between(0, 60));
    const Shift shift = round % 2 == 0 ? Shift::rounded : Shift::exact;
    const DoubleJet jet = doubles.jet(from, to, shift);
    smooth += int{jet.is_smooth};
    const double floor =
        std::max(floor_from_end(doubles, from, to, jet, shift), floor_from_end(doubles, to, from, jet, shift));
    for (const double at : {from, from + (to - from) / 3, to}) {
      CHECK(has_value_in(f, at, jet.value));
      CHECK(has_value_in(f, at, {floor, infinity<double>()}));
      CHECK((!jet.is_smooth || has_value_in(slope_of(f), at, jet.slope)));
      CHECK((!jet.is_smooth || has_value_in(slope_of(slope_of(f)), at, jet.curvature)));
    }
    for (const double factor : {1.0, 1.5, 1e9})
      CHECK(has_value_in(f, 8 * from * factor, doubles.range_on_ray(8 * from)));
  }
  CHECK(smooth > 200);
}

TEST_CASE("Doubles find the peak that exact algebra finds", "[provers]") {
  Random random(4);
  for (const char* damping : {"0.02", "1e-4", "1e-6"}) {
    for (int sections = 2; sections <= 6; ++sections) {
      const std::string text = resonances(random, sections, damping);
      INFO(text);
      Watch watch;
      const ScalarProblem problem(parse_expression_problem(text), watch);
      const Outcome quick = proved_in_doubles(text).value();
      const Outcome slow = prove_rational(RationalProblem::of(problem).value(), SolveOptions().tolerance, watch);
      const auto& proof = std::get<ExpressionProof>(quick.content.proof);
      CHECK_NOTHROW(verify(problem, proof, watch));
      CHECK(near(to_double(quick.value / slow.value), 1, 1e-15));
      CHECK(near(to_double(quick.where.points.at(0) / slow.where.points.at(0)), 1, 1e-11));

      ExpressionProof forged = proof;
      forged.lower = slow.value + abs(slow.value) * power_of_two(-50);
      CHECK_THROWS_AS(verify(problem, forged, watch), Rejected);
      forged = proof;
      forged.upper = slow.value - abs(slow.value) * power_of_two(-50);
      CHECK_THROWS_AS(verify(problem, forged, watch), Rejected);
      // The gain is even, so the mirrored witness has the right value but is not feasible.
      forged = proof;
      Segment& witness = std::get<EnclosuresArgument>(forged.argument).witness.segment;
      witness.from = witness.to = Place(-witness.from.rational);
      CHECK_THROWS_AS(verify(problem, forged, watch), Rejected);
    }
  }
}

TEST_CASE("Doubles leave all but one smooth minimizer to the other provers", "[provers]") {
  CHECK(proved_in_doubles("min (x^4 - x)/(x^2 + 3)"));
  for (const char* text : {
           "min (x^4 - 3x^2)/(x^2 + 3)",
           "min (x^4 - x)/(x^2 + 3), x >= 2",
           "min (x^4 - x)/(x^2 + 3), x^2 >= 4",
           "min (x^4 - x)/(x^2 - 3)",
           "min (x^2 + 7)/(x^2 + 3)",
           "min abs(x^3 - 2)/(x^2 + 3) + x/100",
           "min (3x - 1)^2/(x^2 + 3) + sqrt(2) + x^2*(3x - 1)^2",
           "min (x^3 - 2)^2/(x^2 + 3) + 1.25",
       }) {
    INFO(text);
    CHECK(!proved_in_doubles(text));
  }
}

}  // namespace atomopt::test
