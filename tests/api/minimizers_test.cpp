// The points and verdicts that come with a proven value.
#include "atomic/reduced_primal.hpp"
#include "check/checker.hpp"
#include "check/signs.hpp"
#include "duals/cover/prover.hpp"
#include "model/roots/root_values.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

struct Answer {
  const char* problem;
  std::vector<const char*> points;
  bool attained = true;
};

void check_exact_answers(const std::vector<Answer>& answers) {
  for (const Answer& answer : answers) {
    const Solution solution = solve(parse_problem(answer.problem));
    INFO(answer.problem << ": " << to_json(solution));
    CHECK(solution.status == Status::optimal);
    CHECK(solution.effort.fallbacks == 0);
    CHECK(std::ranges::equal(solution.rational_points, answer.points, {}, {}, parse_number));
    CHECK(solution.attained == answer.attained);
  }
}

}  // namespace

TEST_CASE("A minimizer on a boundary at 0 is proven, at any degree", "[api]") {
  check_exact_answers({{"min x + 1 s.t. x*(x - 3) <= 0", {"0"}},
                       {"max x - 1000 s.t. (x + 3)*x < 0", {"0"}, false},
                       {"min 1 + x s.t. [x*(x + 1), x^2; x^2, 10] > 0, x >= -0.5", {"0"}, false},
                       {"min x^150 + x + 1 s.t. x*(x - 3) <= 0", {"0"}},
                       {"min x^150 + x s.t. x*(x - 3) <= 0", {"0"}},
                       {"min x^150 + x^2", {"0"}}});
}

TEST_CASE("Minimizers that are short rationals are exact", "[api]") {
  check_exact_answers({{"min x^4 - x/2", {"1/2"}},
                       {"min x s.t. (3x - 1)*(x - 7) <= 0", {"1/3"}},
                       {"max x s.t. [1, x; x, 0.49] >= 0", {"0.7"}},
                       {"min (x - 0.123456789)^2*(x^2 + 1) + 1", {"0.123456789"}},
                       {"min (7x + 22)^4*(x^2 + 3) + 1", {"-22/7"}},
                       {"min (x - 3e-400)^2*(x^2 + 1) + 1", {"3e-400"}},
                       {"min 5 s.t. (2x - 1)*(x - 3) <= 0", {"1/2", "3"}},
                       {"min 5 s.t. x*(x - 3) < 0", {"1"}}});
}

TEST_CASE("Close minimizers are all listed, with digits that differ", "[api]") {
  check_exact_answers({{"min ((x - 1e12)^2 - 4)^2", {"999999999998", "1000000000002"}},
                       {"min ((x - 1e12)^2 - 4)^2 + 1", {"999999999998", "1000000000002"}}});
  CHECK(solve(parse_problem("min T(20, x - 1e12) s.t. 1e12 - 1 <= x <= 1e12 + 1")).points.size() == 10);
  CHECK(contains(to_json(solve(parse_problem("min ((x - 1)^2 - 2e-60)^2"))), "[0.99999999999999999999999999999858"));
  for (const char* tolerance : {"1e-9", "1e-17", "1e-40"})
    CHECK(solve(parse_problem("min T(40, x) s.t. x^2 <= 1"), {parse_number(tolerance)}).points.size() == 20);
}

TEST_CASE("A feasible point and a limit point are compared exactly", "[api]") {
  for (const std::string tiny : {"1e-400", "1e-9000"}) {
    const Solution limit = solve(parse_problem("min 2 - x^2, [1, 0; 0, x + 1 + " + tiny + "] > 0, x <= 1"));
    CHECK(limit.points == std::vector{-1.0});
    CHECK(!limit.attained);
    const Solution feasible = solve(parse_problem("min 2 - x^2, [1, 0; 0, x + 1 - " + tiny + "] > 0, x <= 1"));
    CHECK(feasible.points == std::vector{1.0});
    CHECK(feasible.attained);
  }
  const Solution tie = solve(parse_problem("min 5 - x^2 s.t. x^3 <= 2, x^3 > -2"));
  CHECK(tie.points.size() == 2);
  CHECK(tie.attained);
  CHECK(!solve(parse_problem("min 5 - x^2 s.t. x^3 <= 2, x^3 > -2 - 1e-200")).attained);
}

TEST_CASE("Values at algebraic numbers are ordered, or found equal", "[api]") {
  Watch watch;
  const RealRoot root_two(x() * x() - 2, 1, 2);
  const RealRoot mirrored(pow(2 - x(), 2) - 2, 0, 1);
  const Polynomial symmetric = pow(x() - 1, 2);
  CHECK(compare_values(symmetric, root_two, mirrored, watch) == 0);
  CHECK(compare_values(symmetric + x() * power(10, -200), root_two, mirrored, watch) == 1);
  CHECK(compare_values(symmetric - x() * power(10, -200), root_two, mirrored, watch) == -1);
}

TEST_CASE("certify tells a minimizer from a point that is only optimal to the tolerance", "[api]") {
  const Problem lifted = parse_problem("min x^4 - 3x^2 + x + 1e10");
  const Certification beside_maximum = certify(lifted, 0.17);
  CHECK(beside_maximum.verdict == Verdict::global);
  CHECK(!beside_maximum.minimizer_nearby);
  CHECK(near(to_double(beside_maximum.better_point.value_or(0)), -1.30084, 1e-5));
  CHECK(certify(lifted, -1.30084).minimizer_nearby);
  CHECK(certify(lifted, 1.1309).minimizer_nearby);
  CHECK(!certify(parse_problem("min x + 1 s.t. x > 0"), 0).minimizer_nearby);
}

TEST_CASE("A better point is feasible and better, or absent", "[api]") {
  CHECK(!certify(parse_problem("min x s.t. x > 0"), 0).better_point);
  for (const char* text :
       {"min x s.t. x > 0", "min x s.t. x >= 1/3", "min x s.t. x^2 < 2", "min x^3", "min x s.t. x^2*(x - 1) >= 0",
        "min x s.t. (x^2 - 2)^2*(x - 1) > -1e-60", "min x s.t. (3x - 1)^2*(x - 1) >= 0"}) {
    const Problem problem = parse_problem(text);
    const std::optional<Rational> better = certify(problem, Rational(5, 4)).better_point;
    INFO(text);
    REQUIRE(better);
    CHECK(is_feasible(problem, *better));
    CHECK(*better < 1);
  }
}

}  // namespace atomopt::test
