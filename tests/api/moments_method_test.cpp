#include "tests/support.hpp"

namespace atomopt::test {
namespace {

Solution by_moments(const std::string& text) { return solve(parse_problem(text), {.method = Method::moments}); }

std::vector<double> gaps_of(const std::vector<DualResult>& duals) {
  std::vector<double> gaps(duals.size());
  std::ranges::transform(duals, gaps.begin(),
                         [](const DualResult& dual) { return dual.status == DualStatus::solved ? dual.gap : -1; });
  return gaps;
}

bool all_near(const std::vector<double>& got, const std::vector<double>& wanted) {
  return std::ranges::equal(got, wanted, [](double a, double b) { return near(a, b, 1e-6); });
}

}  // namespace

TEST_CASE("The moments method climbs the third example's table until order 4 closes", "[api]") {
  const Solution solution = by_moments(reduction_limits_example);
  const MomentSteps steps = solution.moments.value_or(MomentSteps());
  CHECK(solution.status == Status::optimal);
  CHECK(solution.reason.empty());
  CHECK(steps.closed);
  CHECK(steps.order == 4);
  CHECK(steps.atoms.atoms.size() == 5);
  REQUIRE(steps.candidates.size() == 2);
  CHECK(near(steps.candidates[0].weight + steps.candidates[1].weight, 1, 1e-3));
  for (const MomentCandidate& candidate : steps.candidates) {
    CHECK(candidate.verdict == Verdict::global);
    CHECK(near(to_double(abs(candidate.point)), example_minimizer, 1e-12));
    CHECK(all_near(gaps_of(candidate.duals), {-1, 0.06912251, 0.05479007, 0}));
  }
  CHECK(contains(solution.proof.to_json(), R"("form": "sos")"));
  CHECK(check_text(reduction_limits_example, solution.proof.to_json()).lower == solution.lower);
}

TEST_CASE("The moments method closes on maxima, matrices, equalities, zeros and empty sets", "[api]") {
  for (const char* text :
       {"max x s.t. [1, x; x, 4] >= 0", "min x s.t. x^2 == 2", "min (x^2 - 2)^2", "min x^3 - x s.t. x >= 0",
        "min x s.t. x^2 + 1 <= 0", "min (x - 1e6)^4 - (x - 1e6)^2", "min x s.t. x^2 < 4"}) {
    const Solution solution = by_moments(text);
    const Solution covered = solve(parse_problem(text));
    INFO(text << ": " << to_json(solution));
    REQUIRE(solution.moments);
    CHECK(solution.moments->closed);
    CHECK(contains(solution.identity, "="));
    CHECK(solution.status == covered.status);
    CHECK(solution.points == covered.points);
    CHECK(solution.attained == covered.attained);
    CHECK(check_text(text, solution.proof.to_json()).accepted);
  }
}

TEST_CASE("Where no order closes, the cover answers and the reason says so", "[api]") {
  for (const auto& [text, cause] : {std::pair("min x s.t. x >= 0, x^2 >= 1", "up to order 4"),
                                    {"min x^3", "unbounded"},
                                    {"min 1 - x^2 s.t. (1 - x^2)^3 >= 0", "up to order 6"},
                                    {"min 2", "constant"},
                                    {"min T(200, x) + x", "size limit"}}) {
    const Solution solution = by_moments(text);
    INFO(text << ": " << solution.reason);
    REQUIRE(solution.moments);
    CHECK(!solution.moments->closed);
    CHECK(solution.stop_reason == StopReason::no_identity);
    CHECK(contains(solution.reason, cause));
    CHECK(contains(solution.reason, "cover"));
    CHECK(solution.proof.to_json() == solve(parse_problem(text)).proof.to_json());
  }
}

TEST_CASE("The moments method can be stopped at any step, and claims nothing false", "[api]") {
  const Problem problem = parse_problem(false_extremum_example);
  int stopped = 0;
  for (int polls = 0; polls < 4000; polls += polls / 4 + 1) {
    int left = polls;
    const Solution solution = solve(problem, {.control = {{}, [&] { return left-- <= 0; }}, .method = Method::moments});
    stopped += static_cast<int>(solution.stop_reason == StopReason::cancelled);
    CHECK((solution.status == Status::undecided) == solution.proof.empty());
    CHECK((solution.lower.empty() || parse_number(solution.lower) < parse_number("0.1946539988")));
    CHECK(contains(report(problem, solution), to_string(solution.status)));
  }
  CHECK(stopped > 10);
}

TEST_CASE("certify's duals run from reduced to full, where they expose the false extremum", "[api]") {
  const Problem problem = parse_problem(false_extremum_example);
  const Certification judged = certify(problem, -example_minimizer, {.duals = true});
  CHECK(all_near(gaps_of(judged.duals.value_or(std::vector<DualResult>())), {0, 0.21647844}));
  CHECK(!certify(problem, -example_minimizer).duals);
  const Certification late = certify(parse_problem(reduction_limits_example), 1, {.duals = true});
  REQUIRE(late.duals);
  CHECK(late.duals->back().order == 4);
  CHECK(near(late.duals->back().gap, 0.3 - 0.20251263, 1e-6));
}

}  // namespace atomopt::test
