// Forms that stand in for a node must have its values: sums by rows, factored waves and regrouped cases.
#include <fmt/format.h>
#include "check/wave_factors.hpp"
#include "model/enclosure/balls/evaluator.hpp"
#include "model/enclosure/doubles/row_model.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

/// Whether bounds on a segment hold the value at a point of it, which is far sharper than they are.
bool holds_value(Evaluator& wide, int wide_node, const Tape& tape, int node, const Rational& at) {
  Watch watch;
  Evaluator sharp(tape, {at, at, Anchor::none, {1, 512}}, watch);
  if (sharp.domain(node) != Domain::everywhere) return wide.domain(wide_node) != Domain::everywhere;
  return wide.domain(wide_node) != Domain::nowhere && wide.lower(wide_node) <= sharp.upper(node) &&
         (!wide.upper(wide_node) || wide.upper(wide_node) >= sharp.lower(node));
}

std::string with_random_data(const std::string& term, Random& random) {
  std::string list;
  for (int row = 0; row < 70; ++row)
    list += fmt::format("{}, ", to_exact_text(abs(random_rational(random)) / 8 + Rational(1, 16)));
  return fmt::format("let d = [{}]; min sum({}, k, 0, 69)", list, term);
}

/// Counts the segments on which the series is held against the value too.
void check_rows_at(const ScalarProblem& kept, const ScalarProblem& whole, std::pair<int, int> nodes, Random& random,
                   int& series_held) {
  const Rational from = random_rational(random) / 10;
  const Segment segment{from,
                        from + power_of_two(-random.between(0, 30)),
                        random.between(0, 3) == 0 ? Anchor::from : Anchor::none,
                        {12, 128}};
  const Rational t = exact(segment.anchor == Anchor::none ? random.next() : std::abs(random.next()));
  const Rational at = segment.at(t).rational;
  Watch watch;
  Evaluator rows(kept.tape, segment, watch);
  INFO("at " << at);
  REQUIRE(holds_value(rows, nodes.first, whole.tape, nodes.second, at));
  const std::optional<ScaledSeries> series = rows.series(nodes.first);
  Evaluator sharp(whole.tape, {at, at, Anchor::none, {1, 256}}, watch);
  if (!series || sharp.domain(nodes.second) != Domain::everywhere) return;
  Rational sum = 0;
  for (int k = count(series->terms) - 1; k >= 0; --k) sum = sum * t + exact(series->terms[k]);
  const Rational unit = power_of_two(series->exponent);
  REQUIRE(abs(series->offset + unit * sum - sharp.upper(nodes.second).value()) <=
          unit * exact(series->noise + series->tail + 0x1p-50) + power_of_two(-200));
  ++series_held;
}

}  // namespace

TEST_CASE("A sum by rows holds the values and the slopes of its rows written out", "[model]") {
  Random random;
  Watch watch;
  for (const char* term :
       {"log(1 + (d[k] - x)^2)", "abs(d[k] - x) - x*d[k]", "exp(-d[k]*x)/(1 + exp(x))", "sqrt(d[k] + x)*sin(x)",
        "max(d[k]/x, x/3)^3", "if(x < d[k], d[k]^x, 1/(x + d[k]))", "log(d[k] + x)/(k + 1)"}) {
    INFO(term);
    const ExpressionProblem problem = parse_expression_problem(with_random_data(term, random));
    REQUIRE(problem.objective().node().has_data_sum);
    ScalarProblem kept(problem, watch, Powers::expanded, Sums::kept);
    ScalarProblem whole(problem, watch);
    const std::pair slopes(add_slope(kept.tape, kept.minimand), add_slope(whole.tape, whole.minimand));
    int series_held = 0;
    for (int trial = 0; trial < 60; ++trial)
      check_rows_at(kept, whole, trial % 2 == 0 ? std::pair(kept.minimand, whole.minimand) : slopes, random,
                    series_held);
    CHECK(series_held > 15);
  }
}

TEST_CASE("exp and log in doubles hold MPFR's values, and are sharp", "[model]") {
  Random random;
  const Float::Precision precision(128);
  for (int trial = 0; trial < 20'000; ++trial) {
    const bool is_exp = trial % 2 == 0;
    const double argument = is_exp ? std::ldexp(random.next(), random.between(-20, 8))
                                   : std::exp(std::ldexp(random.next(), random.between(-40, 9)));
    Float value(argument);
    (is_exp ? mpfr_exp : mpfr_log)(value.get(), value.get(), MPFR_RNDN);
    const DoubleRange range = is_exp ? exp_at(argument) : log_at(argument);
    // With half the width to spare.
    REQUIRE(abs(value - range.middle()) <= range.width() / 4);
    REQUIRE(range.width() <= 0x1p-45 * range.size());
  }
}

TEST_CASE("Factored waves keep the values and the holes", "[model]") {
  Random random;
  Watch watch;
  for (const char* text :
       {"min 1/(3cos(x) + 4sin(x) + 5)", "min exp(x)*(cos(4x) - cos(2x + 0*x))/sin(3x/2)^2 + 1/(5cos(x) - 3)^2",
        "min sin(3 - 3x)/sin(x - 1) + x",
        "min (sin(pi*x)^2 + cos(pi*x)^2)/tan(2pi*x) + x*(sin(pi*x)^2 + cos(pi*x)^2)"}) {
    INFO(text);
    const ScalarProblem plain(parse_expression_problem(text), watch);
    const ScalarProblem factored = with_waves_factored(plain, watch).value();
    for (int trial = 0; trial < 100; ++trial) {
      const Rational at = trial < 3 ? Rational(trial, 2) : random_rational(random);
      Evaluator evaluator(factored.tape, {at, at}, watch);
      REQUIRE(holds_value(evaluator, factored.minimand, plain.tape, plain.minimand, at));
    }
  }
  CHECK(!with_waves_factored({parse_expression_problem("min sin(x) + tan(x)^2"), watch}, watch));
}

TEST_CASE("Regrouped tails and cases hold the values, and lose their cancellation", "[model]") {
  Watch watch;
  for (const char* text :
       {"(log(1 + exp(x)) - x)*exp(x)", "x*erfc(x)*exp(x^2)", "(tanh(x) - 1)*exp(2x)",
        "x*(lgamma(x) - (x - 1/2)*log(x) + x - log(2pi)/2)", "x^2*(polygamma(1, x) - 1/x)", "x*(digamma(x) - log(x))",
        "lambertw(x) - log(x) + log(log(x))", "besseli(1, x)*exp(-x)*sqrt(x)", "besselj(2, x)*cbrt(x)",
        "x^2*(besseli(0, x)*exp(-x)*sqrt(2pi*x) - 1 - 1/(8x))", "x*(besseli(1/4, x)*exp(-x)*sqrt(2pi*x) - 1)",
        "besseli(3, x)*exp(-x)*sqrt(x)", "(x - floor(x))*(4^x - 2^x)/4^x", "log(log(x))/log(x)"}) {
    Tape tape;
    const int node = tape.add(parse_function(text).objective());
    Evaluator far(tape, {Place(20), Place::infinity(1), Anchor::to, {8, 128, true}}, watch);
    INFO(text);
    CHECK((far.lower(node) > Rational(-5) && far.upper(node).value_or(5) < 5));
    for (const int at : {20, 21, 33, 70, 150}) CHECK(holds_value(far, node, tape, node, at + Rational(1, 3)));
  }
  Tape tape;
  const int pivot = tape.add(parse_function("log(x) - 1").objective());
  const int node = tape.add(parse_function("(sqrt(x) - sqrt(exp(1)))/(log(x) - 1)").objective());
  for (const int sign : {-1, 1}) {
    Evaluator beside(tape, {Rational(2718, 1000), Rational(2719, 1000), Anchor::none, {8, 128, true}}, watch,
                     {pivot, sign});
    CHECK(beside.upper(node).value_or(9) - beside.lower(node).value_or(0) < Rational(1, 100));
    CHECK(holds_value(beside, node, tape, node, Rational(27183 + 2 * sign, 10000)));
  }
}

}  // namespace atomopt::test
