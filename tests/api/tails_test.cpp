// Tails, slow limits, coincidences, ratios of waves and endless minimizers. The values are closed forms.
#include <numbers>
#include "provers/balls/turns.hpp"
#include "tests/api/known_optima.hpp"

namespace atomopt::test {
namespace {

using std::numbers::e;
using std::numbers::ln2;

}  // namespace

TEST_CASE("Terms that cancel far out are decided", "[api]") {
  check_optima({{"min 9^x - 6*3^x", -9, {1}},
                {"min 5*(exp(-4*(r - 3)) - 2exp(-2*(r - 3)))", -5, {3}},
                {"max exp(-log(x)^2/2)/x^2", e * e, {1 / (e * e)}},
                {"min log(cosh(x)) - x, x >= 0", -ln2, {}, false, {1}},
                {"min asinh(x) - log(x)", ln2, {}, false, {1}},
                {"min softplus(2x) - 2x", 0, {}, false, {1}},
                {"max x*erfc(x)*exp(x^2)", std::numbers::inv_sqrtpi, {}, false, {1}},
                {"max x*(pi/2 - atan(x))", 1, {}, false, {1}},
                {"max digamma(x) - log(x)", 0, {}, false, {1}},
                {"max besseli(1, x)/besseli(0, x), x >= 0", 1, {}, false, {1}},
                {"max 9x - 10log(besseli(0, x)), x >= 0", 11.963042292599004, {5.304689062957718}},
                {"max log(log(x))/log(x)", 1 / e, {std::exp(e)}},
                {"min 2 + 1/log(x), x > 1", 2, {}, false, {1}}});
  for (const char* text : {"min x^pi - exp(x)", "min lambertw(x) - log(x), x > 0", "max cbrt(x)/tanh(sqrt(x)), x <= 1",
                           "min x*(mod(x, 1) - 1/2)", "min tan(2 - x^16), -pi <= x < pi"})
    CHECK(solved_and_checked(text).status == Status::unbounded);
}

TEST_CASE("A limit at a pole ties only by its value on its own side", "[api]") {
  const std::vector<std::pair<std::string, double>> cases{
      {"max cos(tanh(tan(log(x)))), 0.1 < x < 2", 1},
      {"min sin(1/log(tan(log(x)))), 2.3 <= x <= 6", std::exp(std::atan(std::exp(2 / (3 * std::numbers::pi))))}};
  for (const auto& [text, point] : cases) {
    INFO(text);
    const Solution solution = solved_and_checked(text);
    REQUIRE(solution.points.size() == 1);
    CHECK(near(to_double(solution.points.front()), point, 1e-9));
  }
}

TEST_CASE("Holes, tangencies and ends are decided at any plain constant", "[api]") {
  check_optima({{"min x, 3^x == 81", 4, {4}},
                {"min x, exp(x) <= e*x", 1, {1}},
                {"min (3^x - 9)/(x - 2), 2 <= x <= 3", 9 * std::log(3), {2}, false},
                {"min (atan(x) - atan(2))/(x - 2), 1 <= x <= 2", 0.2, {2}, false},
                {"min (sin(x) - sin(1))/(x - 1), 0 <= x <= 1", std::cos(1), {1}, false},
                {"min (log(x) - 1)/(x - e), 1 <= x <= e", 1 / e, {e}, false},
                {"min (x - e)/(log(x) - 1), e <= x <= 5", e, {e}, false},
                {"min x, x <= e, log(x) >= 1", e, {e}}});
  CHECK(solved_and_checked("min log(1 - min(pi*x, 1)), 0 <= x <= 2").status == Status::unbounded);
  CHECK(solved_and_checked("min x, cosh(x)^2 - sinh(x)^2 > 1").status == Status::infeasible);
}

TEST_CASE("Ratios of waves are decided at roots that are no plain angle", "[api]") {
  const double angle = std::atan2(4, 3);
  check_optima({{"min x, 3cos(x) + 4sin(x) >= 5, 0 <= x <= 6", angle, {angle}},
                {"min (25cos(x)^2 - 9)/(5cos(x) - 3), 0 <= x <= 1, cos(x) >= 0.6", 6, {angle}, false},
                {"max abs(sin(5x + 5)/sin(x + 1)), -2 <= x <= 0", 5, {-1}, false},
                {"min x, sin(x)^2 + cos(x)^2 >= 1, x >= 2", 2, {2}}});
  const Solution pole = solved_and_checked("let z = exp(1i*w); max abs(1/(z^2 - 1.2z + 1)), 0 <= w <= 3");
  CHECK(near(to_double(pole.at.value()), angle, 1e-12));
  const std::string touching = "3cos(x) + 4sin(x) = 5";
  const Roots found = roots(parse_equation(touching));
  REQUIRE(found.roots.size() == 1);
  CHECK(!found.roots.front().crosses);
  CHECK(check_text(touching, found.proof.to_json()).status == "complete");
}

TEST_CASE("Exponentials that cancel are decided on wide intervals too", "[api]") {
  check_optima({{"max exp(x)/(1 + exp(x))*(1 - 1/x), 1 <= x <= 1e5", 0.99999, {1e5}},
                {"min gamma(x + 2)/gamma(x)/x^2, 1 <= x <= 1000", 1.001, {1000}}});
}

TEST_CASE("An angle with a hole at 0 does not turn without end", "[api]") {
  check_optima({{"min sin(acos(pi*x)*((pi*x)/x))^2, 0 < x < pi/4", 0, {std::cos(1) / M_PI, 1 / M_PI}}});
}

TEST_CASE("Local minima that only fall toward 0 do not attain it", "[api]") {
  CHECK_FALSE(solve(parse_expression_problem("min max(cos(log(x)), pi*x), 0 < x < 1")).attained);
}

TEST_CASE("The wave in a branch that is not taken does not count as turning", "[api]") {
  Watch watch;
  for (const auto& [text, turns] : {std::pair{"min lgamma(x)", false},
                                    {"min lgamma(-x)", true},
                                    {"min if(x < 0, sin(x), x)", false},
                                    {"min if(x < 0, sin(x), x) + sin(x)", true}}) {
    const ScalarProblem problem(parse_expression_problem(text), watch);
    INFO(text);
    CHECK(has_too_many_turns(problem.tape, {Rational(1), Rational(1'000'000'000)}, watch) == turns);
  }
}

TEST_CASE("Endless minimizers give an optimum and some of its points", "[api]") {
  for (const auto& [text, phase] : std::vector<std::pair<const char*, double (*)(double)>>{
           {"max sin(x^2)", [](double at) { return at * at; }},
           {"max sin(1/x), 0 < x < 1", [](double at) { return 1 / at; }},
           {"max sin(1/(x^2 - 2)), 1 < x < 2", [](double at) { return 1 / (at * at - 2); }},
           {"max sin(x), 0 <= x <= 1e8", [](double at) { return at; }},
           {"max sin(log(x)), x >= 1", [](double at) { return std::log(at); }}}) {
    const Solution solution = solved_and_checked(text);
    INFO(text);
    CHECK((solution.more_points && solution.attained && !solution.points.empty()));
    for (const double point : solution.points) CHECK(near(std::sin(phase(point)), 1, 1e-12));
  }
}

}  // namespace atomopt::test
