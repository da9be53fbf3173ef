// Optima that are approached, and feasible points that come close to them.
#include <numbers>

#include "tests/api/known_optima.hpp"
#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("A point that is only close to a limit does not attain it", "[api]") {
  const double ln2 = std::numbers::ln2;
  check_optima({
      {"min x*exp(-x^2) for x in (0, 12]", 0, {0}, false},
      {"min x*exp(-x^2) for x in [0, 12]", 0, {0}},
      {"min 1 + x*exp(-x^2) for x in (0, 30]", 1, {0}, false},
      {"min (exp(x) - 2)*exp(-x^2), log(2) < x <= 13", 0, {ln2}, false},
      {"min x*(2 + 1e-25 - exp(x)), 0 < x <= log(2)", 0, {0}, false},
      {"max 1 - exp(-x^2), x >= -5", 1, {}, false, {1}},
      {"max 1 - exp(-x^2), x >= -100", 1, {}, false, {1}},
      {"min eigmax([x*exp(-x^2), 0; 0, -1]), 0 < x <= 12", 0, {0}, false},
      {"min eigmax([1 + x/(1 + x^40), 0; 0, -1]), 0 < x <= 12", 1, {0}, false},
      {"min piecewise(x, [0, 1, 2], [2 - x, x + 1e-12])", 1, {1}, false},
  });
  const Solution on_a_tail = solve(parse_expression_problem("min exp(-x^2), x >= -1000"));
  CHECK(on_a_tail.status == Status::undecided);
  CHECK(contains(on_a_tail.reason, "attained"));
}

TEST_CASE("Limits and points that tie are all listed", "[api]") {
  const double ln2 = std::numbers::ln2;
  check_optima({
      {"min x*(2 - exp(x)), 0 < x < log(2)", 0, {0, ln2}, false},
      {"min x*(2 - exp(x)), 0 < x <= log(2)", 0, {0, ln2}},
      {"min (exp(x) - 2)*(3 - exp(x)), log(2) < x < log(3)", 0, {ln2, std::log(3)}, false},
      {"min x^2*log(x)^2", 0, {0, 1}},
      {"min (x^2 - 2)^2*exp(-x), x >= 0", 0, {std::sqrt(2)}, true, {1}},
      {"max cos(x), -1 < x <= 1 or 2pi < x < 7", 1, {0, 2 * std::numbers::pi}},
  });
}

TEST_CASE("Minimizers that crowd without end are not listed as all there are", "[api]") {
  const Solution crowded = solved_and_checked("max cos(log(2 - exp(x))), x >= 0");
  CHECK(crowded.more_points);
  CHECK(crowded.points.front() == 0);
  CHECK(contains(to_json(crowded), "\"more_points\": true"));
  CHECK_FALSE(solved_and_checked("max cos(log(2 - exp(x))), 0 <= x <= 0.693").more_points);
  CHECK_FALSE(feasible_set(parse_expression_constraints("cos(log(2 - exp(x))) >= 0, x >= 0")).decided);
}

}  // namespace atomopt::test
