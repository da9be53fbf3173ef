#include <numeric>

#include "tests/support.hpp"

namespace atomopt::test {
namespace {

/// The largest entry of A z - b.
double equation_error(const DualResult& equations, const std::vector<Rows>& z) {
  int below = 0;
  for (const Rows& block : z) below += count(block);
  std::vector<double> triangle;
  for (const Rows& block : z) {
    below -= count(block);
    for (int q = 0; q < count(block); ++q) {
      for (int p = q; p < count(block); ++p) triangle.push_back(block[p][q]);
      triangle.resize(triangle.size() + below);
    }
  }
  double error = 0;
  for (int i = 0; i < count(equations.a); ++i)
    error = std::max(
        error, std::abs(std::inner_product(triangle.begin(), triangle.end(), equations.a[i].begin(), -equations.b[i])));
  return error;
}

double trace_of_product(const std::vector<Rows>& f, const std::vector<Rows>& z) {
  double trace = 0;
  for (int b = 0; b < count(f); ++b) {
    for (int p = 0; p < count(f[b]); ++p)
      trace = std::inner_product(f[b][p].begin(), f[b][p].end(), z[b][p].begin(), trace);
  }
  return trace;
}

}  // namespace

TEST_CASE("The duals of the first example have the paper's Z, A and b", "[duals]") {
  const Problem problem = parse_problem(basic_example);
  const DualResult full = dual_at(problem, exact(example_minimizer));
  CHECK(!full.reduced);
  CHECK(near(full.gap, 0, 1e-7));
  CHECK(near(full.z.at(0).at(0).at(2), -0.2071, 1e-4));
  CHECK(near(full.z.at(1).at(0).at(0), std::sqrt(2.0) / 4, 1e-4));
  CHECK(near(full.a.at(2).at(9), -25.9774, 1e-4));
  CHECK(near(full.b.at(0), 2 * example_minimizer, 1e-12));
  const DualResult reduced = dual_at(problem, exact(example_minimizer), {1});
  CHECK(reduced.reduced);
  CHECK(near(reduced.z.at(0).at(0).at(1), -0.4483, 1e-4));
}

TEST_CASE("Only the full dual exposes the false extremum, with one Z for both points", "[duals]") {
  const Problem problem = parse_problem(false_extremum_example);
  const DualResult wrong = dual_at(problem, exact(-example_minimizer), {2});
  CHECK(near(wrong.gap, 0.4 * example_minimizer, 1e-7));
  // The Z that was found for one point meets the equations of any other, and gives the gap there.
  for (const double point : {example_minimizer, 1.25}) {
    const DualResult other = dual_at(problem, exact(point), {2});
    CHECK(equation_error(other, wrong.z) < 1e-6);
    CHECK(near(trace_of_product(other.f, wrong.z), std::pow(point - 0.1, 2) - std::pow(example_minimizer - 0.1, 2),
               1e-6));
  }
  CHECK(near(dual_at(problem, exact(-example_minimizer), {1}).gap, 0, 1e-7));
}

TEST_CASE("A reduced dual from A and b is the one from the truncated problem, and its Z meets them", "[duals]") {
  const Problem problem = parse_problem("min x^6 - 3x^3 + x s.t. [x^4 + 1, x; x, 9 - x^3] >= 0, x^2 <= 4");
  const Rational point(6, 5);
  const DualResult shown = dual_at(problem, point, {2, {0}});
  REQUIRE(shown.reduced);
  REQUIRE(shown.status == DualStatus::solved);
  CHECK(equation_error(shown, shown.z) < 1e-5);
  CHECK(near(trace_of_product(shown.f, shown.z), shown.gap, 1e-6));
  // A scan shows no matrices, and so builds its programs from the Taylor coefficients.
  CHECK(near(scan_duals(problem, point, {2}).front().gap, shown.gap, 1e-6));
}

TEST_CASE("The scan of the third example gives the table over orders", "[duals]") {
  const std::vector<DualResult> table = scan_duals(parse_problem(reduction_limits_example), exact(example_minimizer));
  const std::vector<double> gaps{0.05479007, 0.05479007, 0, 0.05479007, 0.05479007, 0,
                                 0.06912251, 0.02272654, 0, NAN,        0,          0};
  REQUIRE(table.size() == gaps.size());
  for (int k = 0; k < count(gaps); ++k) {
    INFO(k);
    CHECK(table[k].status == (std::isnan(gaps[k]) ? DualStatus::infeasible : DualStatus::solved));
    CHECK((std::isnan(gaps[k]) || near(table[k].gap, gaps[k], 1e-7)));
  }
}

TEST_CASE("The dual needs no scaling, and takes matrices, equalities and more digits", "[duals]") {
  CHECK(near(dual_at(parse_problem("min (x - 1e6)^4 - 2(x - 1e6)^2 s.t. (x - 1e6)^2 <= 9"), 1000000).gap, 1, 1e-6));
  CHECK(near(dual_at(parse_problem("max x s.t. [1, x; x, 4] >= 0"), 1).gap, 1, 1e-6));
  CHECK(near(dual_at(parse_problem("min x s.t. x^2 == 4"), 2).gap, 4, 1e-6));
  CHECK(abs(dual_at(parse_problem("min x^4 - x^2"), 0, {{}, {}, 30}).rational_gap - Rational(1, 4)) < power(10, -30));
}

TEST_CASE("A dual of high degree on an interval matches the proven minimum", "[duals]") {
  Random random(41);
  auto problem = Problem::minimize(random_polynomial(random, 120, Basis::chebyshev));
  problem.subject_to(x() >= -1).subject_to(x() <= 1);
  const Solution solution = solve(problem);
  // Above the least order, the top row of Z is forced to zero.
  const DualResult dual = dual_at(problem, solution.rational_points.at(0), {61});
  CHECK(dual.status == DualStatus::solved);
  CHECK(near(dual.gap, 0, 1e-5));
}

TEST_CASE("The feasible set has its open ends, closed ends and isolated points", "[duals]") {
  const std::vector<FeasiblePart> parts =
      feasible_set(parse_problem("min x s.t. (x^2 - 2)^2 * (x - 3) >= 0, (x - 4)^2 > 0")).parts;
  REQUIRE(parts.size() == 4);
  CHECK(parts[0].is_point);
  CHECK(near(to_double(parts[0].from.value_or(0)), -std::sqrt(2.0), 1e-15));
  CHECK(parts[2].from == 3);
  CHECK(parts[2].from_closed);
  CHECK(parts[2].to == 4);
  CHECK(!parts[2].to_closed);
  CHECK(parts[3].from == 4);
  CHECK(!parts[3].from_closed);
  CHECK(!parts[3].to);
  CHECK(feasible_set(parse_problem("min x s.t. [1, x; x, x^2] > 0")).parts.empty());
  CHECK(feasible_set(parse_problem("min x s.t. [1, x; x, x^2] >= 0")).parts.size() == 1);
}

}  // namespace atomopt::test
