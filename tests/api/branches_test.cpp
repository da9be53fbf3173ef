// Branches, steps and the words that came with them.
#include <numbers>
#include "tests/api/known_optima.hpp"

namespace atomopt::test {
namespace {

std::vector<double> extremes_in(const std::vector<ListedPoint>& listed) {
  std::vector<double> points(listed.size());
  std::ranges::transform(listed, points.begin(), [](const ListedPoint& each) { return to_double(each.point); });
  return points;
}

}  // namespace

TEST_CASE("An optimum at a jump is attained only on its own side", "[api]") {
  constexpr double root = std::numbers::sqrt2;
  check_optima({{"max if(x < 2, x, 5 - x), 0 <= x <= 4", 3, {2}},
                {"max if(x <= 2, x, 5 - x), 0 <= x <= 4", 3, {2}, false},
                {"min if(x^2 <= 2, -x, 5)", -root, {root}},
                {"min if(x^2 < 2, -x, 5)", -root, {root}, false},
                {"min where(x == 1, -5, x^2)", -5, {1}},
                {"min heaviside(x) + x^2", 0, {0}, false},
                {"min if(x > 0 and log(x) < 1, (x - 2)^2 + 1, 3)", 1, {2}},
                {"min (x - 7.3)^2 + round(x)", 6.64, {6.5}, false},
                {"min ceil(x) + 1/x, x > 0", 2, {1}},
                {"max mod(x, 3), 0 <= x <= 7", 3, {3, 6}, false},
                {"max x, floor(x^2) == 1", root, {root}, false},
                {"min x, (if(x < 0, -x, x^2)) >= 4, x >= -1", 2, {2}},
                {"min x^2, piecewise(x, [0, 1, 2], [x, 3 - x]) >= 1.5", 1, {1}},
                {"max angle(1/(1 + j*w)^3), w >= 0", std::numbers::pi, {std::numbers::sqrt3}}});
  CHECK(near(to_double(solved_and_checked("min x - floor(x)").period.value_or(0)), 1, 1e-14));
}

TEST_CASE("A jump stands in for the slope on its side", "[api]") {
  const std::vector<std::tuple<std::string, std::vector<double>, std::vector<double>>> cases{
      {"x - floor(x), 0 <= x <= 2", {0, 1, 2}, {}},
      {"x + floor(x), 0 <= x <= 2", {0}, {2}},
      {"if(x < 1, x, 3 - x), 0 <= x <= 2", {0, 2}, {1}},
      {"if(x <= 1, x, 3 - x), 0 <= x <= 2", {0, 2}, {}},
      {"if(x == 1, 5, x^2)", {0}, {1}},
      {"if(x <= 1, x^2, 2x - 1)", {0}, {}}};
  for (const auto& [text, minima, maxima] : cases) {
    const Extrema found = extrema(parse_function(text));
    INFO(text);
    CHECK(check_text(text, found.proof.to_json()).status == "complete");
    CHECK(extremes_in(found.minima) == minima);
    CHECK(extremes_in(found.maxima) == maxima);
  }
  const std::vector<FeasiblePart> flat = extrema(parse_function("ceil(x), 0 < x <= 2")).flat;
  REQUIRE(flat.size() == 2);
  CHECK((!flat[0].from_closed && flat[0].to_closed && !flat[1].from_closed && flat[1].to_closed));
  CHECK(roots(parse_equation("if(x < 0, -1, 1)")).roots.empty());
}

TEST_CASE("certify sees the jumps", "[api]") {
  const auto verdict = [](const char* text, int candidate) {
    return certify(parse_expression_problem(text), candidate).verdict;
  };
  CHECK(verdict("min if(x < 1, x^2, x - 1/2)", 1) == Verdict::local);
  CHECK(verdict("min if(x <= 1, x^2, x - 1/2)", 1) == Verdict::not_minimum);
  CHECK(verdict("min piecewise(x, [0, 1, 2], [x, x - 1/2])", 1) == Verdict::local);
}

TEST_CASE("The further spellings are read as their plain text", "[text]") {
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"min sum((x - k)^2, k, 1, 3) + sum(x, k, 2, 1)", "min 3x^2 - 12x + 14"},
      {"min sum(sum(x^m, m, 0, k), k, 0, 2)", "min x^2 + 2x + 3"},
      {"let d = [1, 2, 6]; min sum((d - x)^2) + d[2]", "min 3x^2 - 18x + 47"},
      {"let A = [1, 2; 3, 4]; min A[1, 0]*x + A[0][1]", "min 3x + 2"},
      {"let f(u) = if(u > 0, log(u), 7); min f(0) + x", "min x + 7"},
      {"min binomial(x, 2) + factorial(4) + mod(-7, 3) + fmod(-7, 3) + round(-2.5)", "min x^2/2 - x/2 + 22"},
      {"static const float k[2] = {0.1, 2.0f,};\nmin k[0] + k[1]*x", "min float(0.1) + 2x"},
      {"min norm(bezier([[0, 3], [4, 3]], t))", "min norm([4t, 3])"},
      {"max abs(1/(j*w + 1))", "max abs(1/(1i*w + 1))"},
      {"max k, stable(1 + k/(s + 1)^3, s)", "max k, stable((s + 1)^3 + k, s)"},
      {"min gamma(gamma + 1) + sin(gamma)", "min gamma^2 + gamma + sin(gamma)"},
      {"let gamma(u) = u^2; min gamma(x) + sign(2)", "min x^2 + 1"},
      {"let c = [1, 2]; min polyval(c[3], x)", "min 3x + 6"}};
  for (const auto& [typed, plain] : spellings) {
    INFO(typed);
    CHECK(parse_expression_problem(typed).to_string() == parse_expression_problem(plain).to_string());
  }
  for (const char* text : {"min sign(x)*besselj(1/2, x) + atan2(x, 2) + polygamma(1, x), x != 3, 1 <= x <= 6",
                           "min if(x > 1 or x == 0, floor(x), lambertw(x) + 2), x <= 9"}) {
    const ExpressionProblem problem = parse_expression_problem(text);
    CHECK(check(parse_expression_problem(problem.to_string()), solve(problem).proof.to_json()).accepted);
  }
  check_optima({{"max sin(x + 30°), 0 <= x <= 3", 1, {std::numbers::pi / 3}},
                {"max abs(1/cosh(1 + j*w)), 0 <= w <= 3", 1 / std::sinh(1), {std::numbers::pi / 2}}});
}

TEST_CASE("Slips in the further spellings get their place and their cause", "[text]") {
  const std::vector<std::array<std::string, 3>> errors{
      {"min sinc(x)", ":1:5:", "sin(pi*x)/(pi*x)"},
      {"min 1/gamm(x)", ":1:7:", "'gamma'"},
      {"optimize(f, c(0, 1))", ":1:1:", "max f(x) for x in [a, b]"},
      {"min if(x, 1, 2)", ":1:8:", "no relation"},
      {"min if(x > 0, 1)", ":1:5:", "if(condition, a, b)"},
      {"min if(x > 0 and x < 1 or x > 2, 1, 2)", ":1:24:", "ambiguous"},
      {"min sum(x, k, 1)", ":1:5:", "sum(term, k, first, last)"},
      {"min sum(x, k, 1, x)", ":1:5:", "whole number"},
      {"min sum(x*k, k, 1, 1e9)", ":1:5:", "limit"},
      {"let c = [1, 2]; min c[2] + x", ":1:21:", "from 0 to 1"},
      {"min besselj(x, 1)", ":1:5:", "order"},
      {"min x + gamma(-2)", ":1:9:", "pole"},
      {"min diff(floor(x), x)", ":1:5:", "jumps"},
      {"float c[3] = {1, 2};\nmin c[0]*x", ":1:9:", "length"},
      {"double c[] = {1/3, 2};\nmin c[0]*x", ":1:16:", "1.0/3"}};
  for (const auto& error : errors) {
    const std::string message = error_of([&] { parse_expression_problem(error[0], "p.txt"); });
    INFO(message);
    CHECK(message.starts_with("p.txt" + error[1]));
    CHECK(contains(message, error[2]));
  }
}

}  // namespace atomopt::test
