// Problems with ratios, kinks and functions, whose answers have closed forms.
#include <numbers>

#include "tests/api/known_optima.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

using std::numbers::e;
using std::numbers::pi;
using std::numbers::sqrt2;

std::string feasible_json(const std::string& text) { return to_json(feasible_set(parse_expression_constraints(text))); }

}  // namespace

TEST_CASE("Rational problems are decided with their poles, holes, kinks and ties", "[api]") {
  // The least root of 4x^3 - 8x + 1, by Viete's formula.
  const double quartic_minimizer = std::sqrt(8.0 / 3) * std::cos((std::acos(-3 * std::sqrt(1.5) / 16) + 2 * pi) / 3);
  check_optima({
      {"min x + 1/x, x > 0", 2, {1}},
      {"min (x^2 - 4)/(x - 2), x >= 2", 4, {2}, false},
      {"min abs(x)/x + x^2", -1, {0}, false},
      {"min abs(x^2 - 2)", 0, {-sqrt2, sqrt2}},
      {"max 5 - sqrt(x^2 + 9)", 2, {0}},
      {"min 1/(1 + x^2)", 0, {}, false, {-1, 1}},
      {"min x^2/(1 + x^4)", 0, {0}, true, {-1, 1}},
      {"min x^2, x < -1 or x >= 1", 1, {-1, 1}},
      {"min x, [x, 1/x; 1/x, 1] >= 0", 1, {1}},
      {"min min((x^2 - 2)^2 + x^4/x^3, ((x - 5)^2 - 2)^2 + x - 5)",
       std::pow(quartic_minimizer * quartic_minimizer - 2, 2) + quartic_minimizer,
       {quartic_minimizer, quartic_minimizer + 5}},
      {"min abs(x^2 - 2) + x/1e80", -sqrt2 / 1e80, {-sqrt2}},
      {"min x^60 + 1/x^60", 2, {-1, 1}},
  });
  CHECK(solved_and_checked("min x + 4/x, x > 0").lower == "4");
  CHECK(solved_and_checked("min sqrt(-1 - x^2)").status == Status::infeasible);
}

TEST_CASE("Elementary functions need no hint at holes, roots and infinity", "[api]") {
  check_optima({
      {"max sin(x)/x", 1, {0}, false},
      {"max sin(x)/(pi - x), 2 <= x <= 4", 1, {pi}, false},
      {"max sin(x - sqrt(2))/(x - sqrt(2)), 0 <= x <= 3", 1, {sqrt2}, false},
      {"max (x - sin(x))/x^3, -1 <= x <= 1", 1.0 / 6, {0}, false},
      {"min x/erf(x)", std::sqrt(pi) / 2, {0}, false},
      {"min x^x", std::exp(-1 / e), {1 / e}},
      {"max log(x)/x", 1 / e, {e}},
      {"min sqrt(x) + sqrt(1 - x)", 1, {0, 1}},
      {"min cosh(sin(sqrt(x))), x <= 4", 1, {0}},
      {"max acos(x)", pi, {-1}},
      {"max atan(x)", pi / 2, {}, false, {1}},
      {"min sqrt(x^2 + 1) - x", 0, {}, false, {1}},
      {"min x^2*exp(-x), x >= 0", 0, {0}, true, {1}},
      {"min (exp(x) - 3)^2", 0, {std::log(3)}},
      {"min x, sin(x) == 0.3, 0 <= x <= 7", std::asin(0.3), {std::asin(0.3)}},
      {"min x, cos(x) >= 1, 1 <= x <= 7", 2 * pi, {2 * pi}},
      {"max x, [1, exp(x); exp(x), 4] > 0", std::log(2), {std::log(2)}, false},
      {"min 1 + 1e-40*cos(x), 1 <= x <= 10", 1, {pi, 3 * pi}},
      {"min exp(-x^2), -20 <= x <= 20", std::exp(-400), {-20, 20}},
      {"max abs(exp(x) - 1 - x), -1e-40 <= x <= 2e-40", 2e-80, {2e-40}},
      {"max cos(x) + cos(2x) + cos(3x) + cos(4x) + cos(5x) + cos(6x) + cos(7x) + cos(8x) + sin(9x + pi/2), 1 <= x <= "
       "13",
       9,
       {2 * pi, 4 * pi}},
  });
}

TEST_CASE("An unbounded problem names the place", "[api]") {
  const std::vector<std::pair<std::string, double>> poles{{"min 1/(x^2 - 2), x > 0", sqrt2},
                                                          {"min log(x - 1) + 99", 1},
                                                          {"max tan(x), 0 <= x <= 3", pi / 2},
                                                          {"min 1/(exp(x) - 3)", std::log(3)},
                                                          {"max 1/acos(x)", 1}};
  for (const auto& [text, place] : poles) CHECK(near(to_double(solved_and_checked(text).at.value_or(0)), place, 1e-14));
  for (const char* text : {"max log(log(x))", "max exp(x) - x^9, x >= 0", "min 1/x - x, x > 0"}) {
    const Solution solution = solved_and_checked(text);
    CHECK(solution.status == Status::unbounded);
    CHECK(solution.at_infinity == std::vector{1});
  }
}

TEST_CASE("An interval of minimizers is given as one", "[api]") {
  for (const char* text : {"min abs(x - 1) + abs(x + 1)", "min max(exp(x^2), exp(1))"}) {
    const Solution solution = solved_and_checked(text);
    REQUIRE(solution.optimal_intervals.size() == 1);
    CHECK(solution.optimal_intervals[0].from == -1);
    CHECK(solution.optimal_intervals[0].to == 1);
    CHECK(solution.points == std::vector{-1.0, 1.0});
  }
}

TEST_CASE("What cannot be decided says where, and keeps what is proven", "[api]") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"min sin(x) + sin(sqrt(2)*x)", "give the variable an interval"},
      {"min x*sin(x^2)", "infinity"},
      {"max sin(1/x)*(1 - x), 0 < x < 1", "near 0"},
      {"min sin(1/(x^2 - 2)) + (x^2 - 2)^2, 1 < x < 2", "near 1.41421356"},
      {"min x*sin(x) + x, 1 <= x <= 1e10", "turns too often"},
      {"max sin(x)*exp(-x/1e18), 0 <= x <= 1e9", "turns too often"},
      {"let s = 1i*w; min abs(1 + (s/2 + 1)/(s + 2.5)*exp(-s)); w >= 0", "turns too often"},
      {"min x, cos(x^2) >= 1, 1 <= x <= 3", "near 2.5066"},
      {"min exp(1e6*x), 1 <= x <= 2", "limit"}};
  for (const auto& [text, reason] : cases) {
    const Solution solution = solve(parse_expression_problem(text));
    INFO(text << ": " << solution.reason);
    CHECK(solution.status == Status::undecided);
    CHECK(solution.proof.empty());
    CHECK(contains(solution.reason, reason));
  }
  const Solution sine = solve(parse_expression_problem("min sin(x)*(1 - exp(-x)), x >= 0"));
  CHECK(sine.stop_reason == StopReason::unresolved);
  CHECK(encloses(sine.lower, -1, sine.upper));
  CHECK(contains(feasible_json("sin(x^2) > 0"), "give the variable an interval"));
}

TEST_CASE("The tolerance holds for expressions", "[api]") {
  const Rational tolerance = 1 / power(10, 200);
  const Solution ratio = solved_and_checked("min x + 2/x, x > 0", {tolerance});
  CHECK(power(parse_number(ratio.lower), 2) < 8);
  CHECK(power(parse_number(ratio.upper), 2) > 8);
  const Solution wave = solved_and_checked("max sin(x) + cos(x), 0 <= x <= 3", {tolerance});
  CHECK(power(parse_number(wave.lower), 2) < 2);
  CHECK(power(parse_number(wave.upper), 2) > 2);
  for (const Solution& each : {ratio, wave})
    CHECK(parse_number(each.upper) - parse_number(each.lower) <= tolerance * parse_number(each.lower));
}

TEST_CASE("A search on expressions can be stopped at any step, and what it then gives is true", "[api]") {
  for (const char* text :
       {"min cos(3x) + (x - 1)^2/1e3 + abs(sin(x - pi/3)), 0 <= x <= 9", "min abs(x^2 - 2) + 1/x, x > 0"}) {
    const Rational value = solved_and_checked(text).rational_value;
    for (int steps = 0, stopped = 1; stopped > 0; steps += steps / 4 + 1) {
      int left = steps;
      const Solution solution =
          solve(parse_expression_problem(text), {.control = {.cancelled = [&] { return left-- <= 0; }}});
      stopped = int{solution.stop_reason == StopReason::cancelled};
      CHECK(solution.rational_lower <= value);
      CHECK(solution.rational_upper.value_or(value) >= value);
      CHECK((stopped > 0) == (solution.status == Status::undecided));
    }
  }
}

TEST_CASE("Expressions built in C++ are those of the text", "[api]") {
  const Expression t = Expression::variable();
  auto problem = ExpressionProblem::maximize(abs(polyval({Rational(-1, 6), 0, 1, 0}, t) / sin(t) - 1));
  problem.subject_to(t >= -Expression::pi() / 4 && t <= 0.5).subject_to(t != 0.25 || exp(t) > 2);
  const Solution solution = solve(problem);
  CHECK(near(solution.points.at(0), -pi / 4, 1e-15));
  CHECK(check_text(problem.to_string(), solution.proof.to_json()).accepted);
  CHECK(contains(error_of([&] { solve(problem, {.method = Method::moments}); }), "needs polynomials"));
  CHECK(contains(error_of([&] { certify(problem, 0.5, {.duals = true}); }), "need polynomials"));
  CHECK(contains(solve(ExpressionProblem::minimize(t * t)).proof.to_json(), R"("form": "cover")"));
}

TEST_CASE("Feasible sets of expressions have their ends, open or closed", "[api]") {
  CHECK(
      feasible_json("(x^2 - 4)/(x - 1) >= 0") ==
      R"({"status": "feasible", "intervals": [{"from": -2, "to": 1, "from_closed": true, "to_closed": false}, {"from": 2, "to": null, "from_closed": true, "to_closed": false}], "points": []})");
  CHECK(
      feasible_json("log(x) <= 0") ==
      R"({"status": "feasible", "intervals": [{"from": 0, "to": 1, "from_closed": false, "to_closed": true}], "points": []})");
  CHECK(
      contains(feasible_json("exp(x) == 3 or sqrt(-x^2) >= 0"), R"("intervals": [], "points": [0, 1.09861228866810)"));
  CHECK(contains(feasible_json("cos(x) > 1"), "infeasible"));
}

TEST_CASE("Candidates of expressions get their verdicts", "[api]") {
  const std::vector<std::tuple<std::string, double, Verdict>> cases{
      {"min sin(x) + x/10, 0 <= x <= 12", 4.6122, Verdict::global},
      {"min sin(x) + x/10, 0 <= x <= 12", 10.8954, Verdict::local},
      {"min sin(x) + x/10, 0 <= x <= 12", 3, Verdict::not_minimum},
      {"min sin(x) - x, -1 <= x <= 1", 0, Verdict::not_minimum},
      {"min x*log(x)", -1, Verdict::infeasible},
      {"min (exp(x) - 3)^2", 1.0986, Verdict::global},
      {"min x + 1/x", 1, Verdict::local},
      {"min min(abs(x), 1)", 5, Verdict::local},
      {"min exp(-x)", 3, Verdict::not_minimum}};
  for (const auto& [text, candidate, verdict] : cases) {
    const Certification result = certify(parse_expression_problem(text), candidate);
    INFO(text << " at " << candidate << ": " << to_json(result));
    CHECK(result.verdict == verdict);
    CHECK(result.better_point.has_value() == (verdict != Verdict::global));
  }
}

TEST_CASE("A tiny error plots as a smooth curve, and a pole breaks the line", "[api]") {
  const auto plot_of = [](const char* text) {
    const ExpressionProblem problem = parse_expression_problem(text);
    return plot_solution(problem, solve(problem));
  };
  const std::string svg = plot_of("max exp(x) - 1 - x - x^2/2, -1e-20 <= x <= 1e-20");
  std::istringstream points(svg.substr(svg.find("points=\"") + 8));
  std::vector<double> heights;
  char comma = 0;
  for (double across = 0, height = 0; points >> across >> comma >> height;) heights.push_back(height);
  // The cubic rises, and pixels count downward.
  CHECK(heights.size() > 1000);
  CHECK(std::ranges::is_sorted(heights, std::greater()));
  CHECK(heights.front() - heights.back() > 200);
  CHECK(occurrences(plot_of("min tan(x), 0 <= x <= 3"), "<polyline") == 2);
}

}  // namespace atomopt::test
