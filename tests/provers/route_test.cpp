// Every attempt of the route, on all problems that it can take.
#include "provers/route.hpp"

#include "api/solution.hpp"
#include "provers/placing.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

Solution solved_from(const ExpressionProblem& problem, std::string_view first,
                     const std::optional<Claim>& earlier = {}) {
  Watch watch;
  const auto prove_so = [&](Request& request, Solution& /*solution*/) {
    request.first = first;
    request.agreed = earlier;
    return prove(problem, request);
  };
  return solution_from(prove_so, problem.sense(), {}, watch);
}

std::vector<std::string> route_problems() {
  std::vector<std::string> texts{basic_example,
                                 false_extremum_example,
                                 reduction_limits_example,
                                 "min x^3",
                                 "min x, x^2 < -1",
                                 "min x, x^2 > 2, x > 0",
                                 "max x, [1, x; x, 2] >= 0",
                                 "min (x - 2)^40 + x",
                                 "min x^64 - x, x <= 1/2",
                                 "min x + 1/x, x > 0",
                                 "min 1/x",
                                 "max abs(x)/(1 + x^2)",
                                 "min (x^4 - x)/(x^2 + 3)",
                                 "max 1/sqrt(x^2 - x + 3)",
                                 "min exp(x) - 3x",
                                 "min eigmax([x, 1; 1, -x])",
                                 "min sum(log(1 + (x - k^2/900)^2), k, 1, 64), -1 <= x <= 5",
                                 "min piecewise(x, [0, 1, 2], [1 - x, x^2])"};
  Random random(21);
  for (int round = 0; round < 20; ++round) {
    const std::string top = random_polynomial(random, random.between(3, 9)).to_string();
    texts.push_back("min " + top + ", -2 <= x <= 3");
    texts.push_back("max (" + top + ")/(x^10 + 2), x^2 >= 1/" + std::to_string(round + 2));
  }
  return texts;
}

}  // namespace

TEST_CASE("All routes that take a problem give one answer, with a proof that stands alone", "[provers]") {
  std::map<std::string, int> answers;
  Watch watch;
  for (const std::string& text : route_problems()) {
    const ExpressionProblem problem = parse_expression_problem(text);
    const Solution usual = solve(problem);
    for (const std::string_view first : routes_taking(problem, watch)) {
      INFO(text << ", from " << first);
      const Solution forced = solved_from(problem, first);
      answers[forced.route] += int{forced.route == first};
      REQUIRE(forced.status == usual.status);
      CHECK(forced.effort.fallbacks == 0);
      CHECK(check_text(text, forced.proof.to_json()).status == to_string(usual.status));
      CHECK(forced.rational_lower <= usual.rational_upper);
      CHECK(usual.rational_lower <= forced.rational_upper);
      CHECK(forced.attained == usual.attained);
      CHECK(std::ranges::equal(forced.points, usual.points,
                               [](double one, double other) { return near(one, other, 2e-10 * std::abs(other)); }));
    }
  }
  for (const char* name : {"pieces", "levels", "data", "sweep", "basins", "balls", "cover", "exact", "signs"}) {
    INFO(name);
    CHECK(answers[name] > 0);
  }
}

TEST_CASE("An answer that contradicts an earlier claim is undecided, and has no bounds", "[provers]") {
  const ExpressionProblem problem = parse_expression_problem("min x^2 + 1");
  CHECK(solved_from(problem, "exact", Claim{Status::optimal, {0, 2}}).status == Status::optimal);
  for (const Claim& earlier : {Claim{Status::infeasible}, Claim{Status::unbounded}, Claim{Status::optimal, {2, 3}}}) {
    const Solution solution = solved_from(problem, "exact", earlier);
    CHECK(solution.stop_reason == StopReason::proof_rejected);
    CHECK(contains(solution.reason, "two methods disagree"));
    CHECK(solution.upper.empty());
  }
}

TEST_CASE("After a rejected proof the next attempt starts again, and that is counted", "[provers]") {
  const Problem problem = parse_problem(false_extremum_example);
  int checks = 0;
  const auto reject_the_first = [&](Request& request, Solution& /*solution*/) {
    request.interim = [&](const Interval& /*bounds*/) { require(!request.agreed || ++checks > 1, "made to fail"); };
    return prove(problem, request);
  };
  Watch watch;
  const Solution solution = solution_from(reject_the_first, Sense::minimize, {}, watch);
  CHECK(solution.route == "exact");
  CHECK(solution.effort.fallbacks == 1);
  CHECK(near(solution.points.at(0), example_minimizer, 1e-15));
}

TEST_CASE("A constant objective is answered alike on every route", "[provers]") {
  for (const char* text : {"min 3, 0 <= x <= 1", "min 3, 0 <= x <= pi/pi", "min 3 + 0*sin(x), 0 <= x <= 1"}) {
    const Solution solution = solve(parse_expression_problem(text));
    INFO(text);
    CHECK(solution.points == std::vector<double>{0, 1});
    CHECK(solution.optimal_intervals.size() == 1);
  }
  for (const char* text : {"max 0, x^2 == 2", "max 0*sin(x), x^2 == 2"}) {
    const Solution solution = solve(parse_expression_problem(text));
    REQUIRE(solution.points.size() == 2);
    CHECK(near(solution.points[0], -std::sqrt(2.0), 1e-15));
    CHECK(near(solution.points[1], std::sqrt(2.0), 1e-15));
  }
}

TEST_CASE("A piece that goes by cases names its pivot", "[provers]") {
  CHECK(contains(solve(parse_expression_problem("min 1/(exp(x) - 3)")).proof.to_json(), "\"pivot\":\"exp(x)"));
}

TEST_CASE("A list that misses a minimizer, or has a false one, is caught", "[provers]") {
  const ExpressionProblem problem = parse_expression_problem("min x^4 - 2x^2");
  Effort effort;
  Watch watch;
  Request request{SolveOptions().tolerance, effort, watch};
  const Outcome whole = prove(problem, request);
  const auto misses_with = [&](std::vector<Rational> points) {
    Outcome outcome = whole;
    outcome.where.points = std::move(points);
    Lows lows{outcome.claim().bounds.upper.value()};
    verify_value(problem, outcome.content, watch, &lows);
    add_places(
        outcome, lows, [&] { return ExpressionProblem(problem); }, find_chart, request);
    return outcome.misses_a_place;
  };
  CHECK_FALSE(misses_with({-1, 1}));
  CHECK(misses_with({1}));
  CHECK(contains(error_of([&] { misses_with({-1, 0, 1}); }), "two methods disagree on a minimizer"));
}

TEST_CASE("A rival below the rounded upper bound is parted from the optimum", "[provers]") {
  for (const char* text :
       {"min (x^2 - 1)^2/(x^2 + 1) + 1/3 + 1e-14*x/(x^2 + 1)", "min (x^2 - 1)^2/(x^2 + 1) + 1/3 + 1e-80*x/(x^2 + 1)"}) {
    const Solution solution = solve(parse_expression_problem(text));
    INFO(to_json(solution));
    CHECK(solution.points.size() == 1);
    CHECK_FALSE(solution.more_points);
    const std::vector<Extent> places = check_text(text, solution.proof.to_json()).places.value();
    REQUIRE(places.size() == 1);
    CHECK(places[0].to < 0);
  }
}

}  // namespace atomopt::test
