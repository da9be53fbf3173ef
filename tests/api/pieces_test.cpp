// Piecewise objectives.
#include <numbers>

#include "tests/api/known_optima.hpp"

namespace atomopt::test {

TEST_CASE("The best pieces make the answer", "[api]") {
  check_optima({
      {"min piecewise(x, [0, 1, 3], [x + 1, (x - 2)^2 - 4])", -4, {2}},
      {"max piecewise(t, [-1, 0, 1], [t + 1, 1 - t])", 1, {0}},
      {"max piecewise(x, [0, 1, 2], [x, x - 5])", 1, {1}, false},
      {"min piecewise(x, [0, 1, 2], [2 - x, x + 1e-20])", 1, {1}, false},
      {"min piecewise(x, [0, 1, 2], [5, 3 - x])", 1, {2}},
      {"min piecewise(x, [-2, 0, 2], [(x + 1)^2 + 1, (x - 1)^2 + 1])", 1, {-1, 1}},
      {"min piecewise(x, [0, 1, 2], [(x - 0.999999999)^2 + 1, (x - 0.999999999)^2 + 1])", 1, {0.999999999}},
      {"min piecewise(x, [0, 1, 2, 3], [x, x^2, x^3]), x >= 2.5", 15.625, {2.5}},
      {"max abs(piecewise(x, [0, 1, 4], [x, 1]) - sin(x))", 1 - std::sin(4), {4}},
      {"let u = piecewise(x, [0, 1, 2], [x, 2 - x]); max u^2/2 + piecewise(x, [0, 1, 2], [1, 1])*u", 1.5, {1}},
      {"min sqrt(piecewise(x, [0, 1, 2], [-1, x + 1]))", std::numbers::sqrt2, {1}},
  });
  CHECK(solved_and_checked("min piecewise(x, [0, 1], [x]), x > 1").status == Status::infeasible);
  CHECK(solved_and_checked("max 1/piecewise(x, [0, 1, 2], [0, 2 - x])").at == 2);
}

TEST_CASE("Level pieces join, and so do feasible ones", "[api]") {
  const std::string text = "min piecewise(x, [0, 0.1, 2, 3, 4], [2.1 - x, 2, 2, x - 1])";
  const Solution solution = solved_and_checked(text);
  REQUIRE(solution.optimal_intervals.size() == 1);
  CHECK(solution.optimal_intervals[0].from == Rational(1, 10));
  CHECK(solution.points == std::vector{0.1, 3.0});
  CHECK(solution.optimal_intervals[0].to_closed);
  CHECK_FALSE(solved_and_checked("min piecewise(x, [0, 1, 2], [1, x + 1])").optimal_intervals.at(0).to_closed);

  const ExpressionProblem problem = parse_expression_problem(text + ", x != 2.5");
  CHECK(contains(to_json(feasible_set(problem)),
                 R"([{"from": 0, "to": 2.5, "from_closed": true, "to_closed": false}, {"from": 2.5, "to": 4,)"));
  CHECK(check_text(problem.to_string(), solve(problem).proof.to_json()).accepted);
  CHECK(contains(plot_solution(problem, solve(problem)), "objective"));
}

TEST_CASE("A proof in parts holds for its own pieces only", "[api]") {
  const std::string proof = solved_and_checked("min piecewise(x, [0, 1, 2], [x + 1, x + 2])").proof.to_json();
  CHECK(contains(check_text("min piecewise(x, [0, 1, 2], [x + 1, x - 2])", proof).failure, "part 1: "));
  CHECK(contains(check_text("min piecewise(x, [-1, 1, 2], [x + 1, x + 2])", proof).failure, "part 0: "));
  CHECK(contains(check_text("min piecewise(x, [0, 1, 2, 3], [x + 1, x + 2, 0])", proof).failure, "each piece"));
  CHECK(contains(check_text("min x + 1, x >= 0", proof).failure, "exactly if"));
  CHECK(contains(check_text("min piecewise(x, [0, 1], [1/(x + 1)])",
                            solved_and_checked("min 1/(x + 1), 0 <= x <= 1").proof.to_json())
                     .failure,
                 "exactly if"));
}

TEST_CASE("A misused piecewise gets a located error", "[api]") {
  for (const auto& [text, message] : std::vector<std::pair<const char*, const char*>>{
           {"min piecewise(x, [0, 1], [x, x])", "one break more"},
           {"min piecewise(x, [1, 1], [x])", "must rise"},
           {"min piecewise(2x, [0, 1], [x])", "write this as"},
           {"min piecewise(x, [0, pi], [x])", "rational breaks"},
           {"min piecewise(x, [0, 1], [x]) + piecewise(x, [0, 2], [x])", "same breaks"},
           {"min piecewise(x, [0, 1], [piecewise(x, [0, 1], [x])])", "write it with if"},
           {"min eigmax([piecewise(x, [0, 1], [x]), 1; 1, 0])", "write it with if"},
           {"min diff(piecewise(x, [0, 1], [x]), x)", "its pieces"},
       }) {
    const std::string error = error_of([source = text] { parse_expression_problem(source); });
    INFO(text << ": " << error);
    CHECK(contains(error, message));
    CHECK(contains(error, "<text>:1:"));
  }
}

}  // namespace atomopt::test
