#include <fmt/format.h>

#include "tests/support.hpp"

namespace atomopt::test {
namespace {

std::string read_back(const std::string& text) { return parse_expression_problem(text).to_string(); }

}  // namespace

TEST_CASE("Spellings of other systems are read as the plain text", "[text]") {
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"Minimize[{Sin[x]/x, 0 < x < 2 Pi}, x]", "min sin(x)/x, 0 < x < 2*pi"},
      {"NMaximize[1.`*x^4 - 4.*^0*Abs[x]^2 + Log[2, x], x]", "max x^4 - 4*abs(x)^2 + log(x)/log(2)"},
      {"maximize(t*exp(-t), t = 0 .. infinity);", "max t*exp(-t), 0 <= t"},
      {"minimum(x**4 - Rational(1,3)*x, x, Interval.Lopen(0, 2))", "min x^4 - x/3, 0 < x <= 2"},
      {"minimize_scalar(lambda x: np.exp(x) - math.pow(x, 2), bounds=(0, 3))", "min exp(x) - x^2, 0 <= x <= 3"},
      {"fminbnd(@(x) x.^2 + sin(x), -2, 2)", "min x^2 + sin(x), -2 <= x <= 2"},
      {"min std::fabs(x - 0.1f) + M_PI", "min abs(x - 13421773/134217728) + pi"},
      {R"(\min_{x \in [0, 2\pi]} \left| \sin(x) \right| + \frac{x}{3} \cdot \sqrt{x})",
       "min abs(sin(x)) + (x/3)*sqrt(x), 0 <= x <= 2*pi"},
      {"min e^x + sin(2πx) for x ∈ (0, 1]", "min exp(1)^x + sin(2*pi*x), 0 < x <= 1"},
      {"min ||x| - 1| + sin^2(x)", "min abs(abs(x) - 1) + sin(x)^2"},
      {"a = 3\ng(u) = u^2 - a\nmin f(x) = g(sin(x))", "min sin(x)^2 - 3"},
      {"min polyval([1, 0, -3], x) + chebval(x, [1, 2]) + bezier([0, 1, 0], x)", "min -x^2 + 4x - 2"},
      {"min diff(x^3 - x, x) + double(0.5)", "min 3x^2 - 0.5"},
      {"min k s.t. {{2, k}, {k, 2}} >= 0", "min k s.t. [2, k; k, 2] >= 0"},
      {"min x, x <= -1 or 2 <= x <= 3, x != 0", "min x\nx <= -1 or 2 <= x <= 3\nx != 0"},
  };
  for (const auto& [typed, plain] : spellings) {
    INFO(typed);
    CHECK(read_back(typed) == read_back(plain));
    CHECK(to_json(solve(parse_expression_problem(read_back(typed)))) ==
          to_json(solve(parse_expression_problem(typed))));
    CHECK(parse_expression_problem(typed).as_written() == typed);
  }
}

TEST_CASE("New words stay names wherever release 1.0 read them so", "[text]") {
  for (const char* name : {"e", "j", "f", "in", "or", "let", "exp", "sin", "for"}) {
    const std::optional<Problem> problem =
        parse_expression_problem(fmt::format("min {0}^2 - 0.5 {0} s.t. {0} >= 0", name)).polynomial();
    REQUIRE(problem);
    CHECK(problem->names().front() == name);
    CHECK(same(problem->objective(), x() * x() - x() / 2));
  }
  CHECK(read_back("min 2f^2 + 0.5f") == read_back("min 2*f^2 + f/2"));
}

TEST_CASE("What stays refused names its cause and a remedy", "[text]") {
  std::string doubling = "let f0(u) = sin(u) + u\n";
  for (int k = 1; k < 60; ++k) doubling += fmt::format("let f{0}(u) = f{1}(u) * f{1}(u + 1)\n", k, k - 1);
  std::string long_sum = "min x";
  for (int k = 0; k < 80'000; ++k) long_sum += fmt::format(" + sin({}x)", k + 1);
  const std::vector<std::array<std::string, 3>> errors{
      {"min polyval(x, [1, 2])", ":1:5:", "polyval([highest, ..., lowest], x)"},
      {"min diff(abs(x), x)", ":1:5:", "kink"},
      {"min gama(x)", ":1:5:", "the nearest known one is 'gamma'"},
      {"min sqrt(-1) + x", ":1:5:", "not a real number"},
      {"min sin(x)/(1 - 1)", ":1:11:", "division by zero"},
      {"min float(x)", ":1:5:", "constants only"},
      {"min sin(x) + y", ":1:14:", "let y = 1"},
      {"min exp(x, 2)", ":1:5:", "argument"},
      {"let f(u) = f(u) + 1\nmin f(x)", ":1:12:", "recursion"},
      {doubling + "min f59(x)", ":", "limit"},
      {long_sum, ":", "limit"},
  };
  for (const auto& error : errors) {
    const std::string message = error_of([&] { parse_expression_problem(error[0], "p.txt"); });
    INFO(message);
    CHECK(message.starts_with("p.txt" + error[1]));
    CHECK(contains(message, error[2]));
  }
}

TEST_CASE("Deep and long expressions fit a small stack", "[text]") {
  std::string nested = "x";
  for (int k = 0; k < 4000; ++k) nested.insert(0, "atan(").append(")");
  std::string sum = "1/x";
  for (int k = 0; k < 20'000; ++k) sum += " + sin(x)";
  for (const std::string& objective : {nested, sum}) {
    Solution solution;
    on_small_stack(
        [&] { solution = solve(parse_expression_problem(read_back("min " + objective + ", 1 <= x <= 1.5"))); });
    CHECK(solution.points == std::vector{1.0});
  }
}

}  // namespace atomopt::test
