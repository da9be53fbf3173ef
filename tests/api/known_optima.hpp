// Solves problem text, checks its proof, and holds the answer against a known one.
#pragma once

#include <algorithm>

#include "tests/support.hpp"

namespace atomopt::test {

struct KnownOptimum {
  std::string problem;
  double value = 0;
  std::vector<double> points;
  bool attained = true;
  std::vector<int> at_infinity = {};
};

inline Solution solved_and_checked(const std::string& text, const SolveOptions& options = {}) {
  Solution solution = solve(parse_expression_problem(text), options);
  INFO(text << ": " << solution.reason);
  REQUIRE(solution.status != Status::undecided);
  CHECK(check_text(text, solution.proof.to_json()).status == to_string(solution.status));
  return solution;
}

inline void check_optima(const std::vector<KnownOptimum>& cases) {
  for (const KnownOptimum& known : cases) {
    const Solution solution = solved_and_checked(known.problem);
    INFO(known.problem << ": " << to_json(solution));
    REQUIRE(solution.status == Status::optimal);
    const Rational value = exact(known.value);
    const Rational lower = parse_number(solution.lower);
    const Rational upper = parse_number(solution.upper);
    CHECK(lower <= value + abs(value) / 100'000'000'000'000);
    CHECK(value - abs(value) / 100'000'000'000'000 <= upper);
    CHECK(upper - lower <= (value == 0 ? exact(1e-50) : abs(value) / 1'000'000'000));
    CHECK(std::ranges::equal(solution.points, known.points,
                             [](double got, double wanted) { return near(got, wanted, 1e-10 * std::abs(wanted)); }));
    CHECK(solution.attained == known.attained);
    CHECK(solution.at_infinity == known.at_infinity);
  }
}

}  // namespace atomopt::test
