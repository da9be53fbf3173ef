// Ordinary problems in forms that defeat plain floating point. Each also names the part of a proof that must serve it.
#include <fmt/format.h>

#include <numbers>

#include "model/polynomial/framed_series.hpp"
#include "tests/api/known_optima.hpp"

namespace atomopt::test {
namespace {

bool proof_has(const std::string& text, const char* part) {
  return contains(solved_and_checked(text).proof.to_json(), part);
}

std::string random_series(int degree, const char* argument) {
  Random random(degree);
  std::string sum = "0";
  for (int k = 0; k <= degree; ++k) sum += fmt::format(" + {}*T({}, {})", random.between(-99, 99), k, argument);
  return sum;
}

/// 6 by 6, of rank 2, and semidefinite for x^2 <= 2.
const char* const singular_matrix =
    "[1, 0; 0, 1; 1, 1; 2, 0; 0, 0; 1, -3]*[2, x; x, 1]*[1, 0; 0, 1; 1, 1; 2, 0; 0, 0; 1, -3]'";

}  // namespace

TEST_CASE("Powers, products and sparse terms are taken as they were written", "[api]") {
  const double root = std::numbers::sqrt2;
  const double shifted = 2 - std::pow(400.0, -1.0 / 399);
  const double sparse = std::pow(20000.0, -1.0 / 19999);
  check_optima({
      {"min (x^2 - 2)^100", 0, {-root, root}},
      {"min (x^2 - 2)^100 + 5", 5, {-root, root}},
      {"min (x^2 - 2)^300*(x - 7)^2*(x^2 + 1), x >= 0", 0, {root, 7}},
      {"min (x^2 + 1)^100, x >= 1", std::ldexp(1, 100), {1}},
      {"min (x - 2)^400 + x", shifted + (2 - shifted) / 400, {shifted}},
      {"min (x - 2)^400 + x, x > 2", 2, {2}, false},
      {"min x^20000 - x", sparse / 20000 - sparse, {sparse}},
      {"max x^200*(2 - x)^200, 0 <= x <= 2", 1, {1}},
      {"max x, (x - 3)^500 <= 1", 4, {4}},
  });
  CHECK(proof_has("min (x - 2)^400 + x", "as_written"));
  CHECK(proof_has("min (x^2 - 2)^100", "odd"));
  CHECK(solved_and_checked("min (x - 2)^401 + x").status == Status::unbounded);

  const Problem built = Problem::minimize(pow(x() - 2, 400) + x());
  const std::string proof = solve(built).proof.to_json();
  CHECK(
      (check(built, proof).accepted && check_text(built.to_string(), proof).accepted && built.to_string().size() < 40));
  CHECK(!check_text("min (x - 2)^400 + x - 1e-6", proof).accepted);
  CHECK(feasible_set(parse_constraints("(x - 3)^500 <= 1")).parts.at(0).to == 4);
}

TEST_CASE("Squares of series have every root as a minimizer", "[api]") {
  std::vector<double> roots;
  for (int k = 79; k >= 0; --k) roots.push_back(std::cos(std::numbers::pi * (k + 0.5) / 80));
  check_optima({
      {"min T(80, x)^2", 0, roots},
      {"min T(80, x)^4 + 2", 2, roots},
      {"min x, T(80, x)^2 <= 0", roots.front(), {roots.front()}},
      {"max x, T(80, x) == 0, x <= 0", roots[39], {roots[39]}},
      {"min T(40, x), T(20, x)^2 >= 1, 0.99 <= x <= 1", 1, {1}},
  });
}

TEST_CASE("A series on its own interval has the answer of the one from -1 to 1", "[api]") {
  const Solution plain = solved_and_checked("min " + random_series(300, "x") + ", -1 <= x <= 1");
  for (const auto& [argument, point] :
       {std::pair("x/5 - 1", 5 + 5 * plain.points.at(0)), std::pair("1 - 0.2x", 5 - 5 * plain.points.at(0))}) {
    const std::string text = "min " + random_series(300, argument) + ", 0 <= x <= 10";
    const Solution moved = solved_and_checked(text);
    CHECK(near(moved.value, plain.value, 1e-8));
    CHECK(near(moved.points.at(0), point, 1e-9));
    CHECK(contains(moved.proof.to_json(), "frame"));
    CHECK(certify(parse_problem(text), point).verdict == Verdict::global);
    CHECK(check_text(parse_problem(text).to_string(), moved.proof.to_json()).accepted);
  }
  check_optima({
      {"min T(40, (x - 1)/3)^2 - T(40, -1/3)*2*T(40, (x - 1)/3) + T(40, -1/3)^2, -0.01 <= x <= 0.01", 0, {0}},
      {"max T(64, x/5 - 1) + x, 0 <= x <= 10", 11, {10}},
  });
  CHECK(feasible_set(parse_constraints("T(64, x/5 - 1) >= 1, x <= 1e-9")).parts.at(0).to == 0);
}

TEST_CASE("A framed series is the polynomial that it stands for", "[api]") {
  Random random(15);
  const Polynomial series = random_polynomial(random, 40, Basis::chebyshev);
  const Polynomial inner = 3 - x() / 2;
  const Polynomial framed = series.substitute(inner);
  REQUIRE(framed_series(framed) != nullptr);
  const Polynomial mixed = (-framed * (x() + 1) + pow(framed, 2) - pow(x(), 50)).derivative();
  for (const Rational& at : {Rational(0), Rational(7, 3), Rational(-20)}) {
    const Rational value = series(inner(at));
    const Rational slope = -series.derivative()(inner(at)) / 2;
    CHECK(framed(at) == value);
    CHECK(reflected(framed)(-at) == value);
    CHECK(sign_at(framed, at) == value.sign());
    CHECK(mixed(at) == (2 * value - at - 1) * slope - value - 50 * power(at, 49));
  }
  CHECK(framed.coefficient(0) == series(3));
}

TEST_CASE("A constant kernel is taken out of a matrix", "[api]") {
  const std::string matrix = singular_matrix;
  check_optima({{"min x, " + matrix + " >= 0", -std::numbers::sqrt2, {-std::numbers::sqrt2}}});
  CHECK(proof_has("min x, " + matrix + " >= 0", "without_kernels"));
  CHECK(solved_and_checked("min x, " + matrix + " > 0").status == Status::infeasible);
  CHECK(feasible_set(parse_constraints(matrix + " >= 0")).parts.size() == 1);
}

TEST_CASE("A grid closes most of a long series, and hides no minimizer", "[api]") {
  for (const char* rest :
       {", -1 <= x <= 1", ", -0.9 < x <= 0.3", ", x^2 <= 1.0001", ", -1 <= x <= 1, T(7, x) >= 0.5"}) {
    const std::string text = "max " + random_series(400, "x") + rest;
    const Solution screened = solved_and_checked(text);
    // In powers of x there is no grid.
    const Problem problem = parse_problem(text);
    Problem expanded = Problem::maximize(problem.objective().in_basis(Basis::monomial));
    for (const Constraint& constraint : problem.constraints()) expanded.subject_to(constraint);
    const Solution swept = solve(expanded);
    CHECK(contains(screened.proof.to_json(), "grid"));
    CHECK(near(screened.value / swept.value, 1, 1e-9));
    CHECK(near(screened.points.at(0), swept.points.at(0), 1e-9));
  }
  CHECK(solved_and_checked("min T(400, x), -1 <= x <= 1").points.size() == 200);
}

TEST_CASE("The additions of format 3 cannot be forged", "[api]") {
  const auto failure = [](const std::string& problem, std::string fields, int version = 3) {
    std::ranges::replace(fields, '\'', '"');
    return check_text(problem, fmt::format(R"({{"format": "atomopt-proof", "version": {}, "form": "cover", {}}})",
                                           version, fields))
        .failure;
  };
  const auto claim = [](const char* lower, const std::string& pieces) {
    return fmt::format("'status': 'optimal', 'lower': '{}', 'upper': '9', 'witness': {{'point': '1'}}, 'pieces': [{}]",
                       lower, pieces);
  };
  const std::string grid = "{'kind': 'grid', 'from': '-1', 'to': '1'}";
  CHECK(failure("min T(9, x), -1 <= x <= 1", claim("-11/10", grid)).empty());
  CHECK(contains(failure("min T(9, x), -1 <= x <= 1", claim("-11/10", grid), 1), "unknown kind"));
  CHECK(contains(failure("min T(9, x), -1 <= x <= 1", claim("-9999/10000", grid)), "the grid does not"));
  CHECK(contains(failure("min T(9, x), -2 <= x <= 1", claim("-2", "{'kind': 'grid', 'from': '-2', 'to': '1'}")),
                 "reaches only"));
  CHECK(contains(failure("min x, -1 <= x <= 1", "'status': 'infeasible', 'pieces': [" + grid + "]"), "cannot rest"));

  const std::string odd = "{'kind': 'signs', 'from': '-1', 'to': '1', 'reasons': [{'odd': true}]}";
  CHECK(failure("min x^2*(x + 2), -1 <= x <= 1", claim("0", odd)).empty());
  CHECK(!failure("min x^2*(x + 2), -1 <= x <= 1", claim("0", odd), 1).empty());
  CHECK(contains(failure("min x^3, -1 <= x <= 1", claim("0", odd)), "the signs do not"));
  CHECK(contains(failure("min -x^2*(x + 2), -1 <= x <= 1", claim("0", odd)), "the signs do not"));

  CHECK(contains(failure("min x^2 + 1", "'frame': {'center': '5', 'radius': '0'}, " + claim("26", "")),
                 "positive radius"));
  const std::string kernels =
      "'without_kernels': true, 'status': 'infeasible', 'pieces': [{'kind': 'signs', 'from': '-1', 'to': '1', "
      "'reasons': [{'constraint': 0}]}]";
  CHECK(failure("min x, [1, 1; 1, 1] > 0, -1 <= x <= 1", kernels).empty());
  CHECK(!failure("min x, [1, 1; 1, 1] >= 0, -1 <= x <= 1", kernels).empty());
  CHECK(!failure("min x, [1, 1; 1, 2] > 0, -1 <= x <= 1", kernels).empty());
}

TEST_CASE("A caller hears of the bounds before exact algebra begins", "[api]") {
  const Problem problem = parse_problem("max -T(40, x)^2");
  bool had_open_bounds = false;
  SolveOptions options;
  options.interim = [&](const Solution& so_far) {
    had_open_bounds = had_open_bounds || (so_far.rational_lower && so_far.rational_lower < so_far.rational_upper);
    CHECK(so_far.rational_lower.value_or(0) <= 0);
    CHECK(so_far.rational_upper.value_or(0) >= 0);
  };
  CHECK(solve(problem, options).status == Status::optimal);
  CHECK(had_open_bounds);
}

TEST_CASE("The feasible set of a sparse polynomial of the highest degree is found from its terms", "[api]") {
  const std::vector<FeasiblePart> parts = feasible_set(parse_constraints("x^20000 - x >= 0")).parts;
  REQUIRE(parts.size() == 2);
  CHECK(!parts[0].from);
  CHECK(parts[0].to == 0);
  CHECK(parts[1].from == 1);
  CHECK(!parts[1].to);
}

TEST_CASE("The lowest feasible root is found though many infeasible ones come first", "[api]") {
  // The roots of T40 are cos((2k + 1) pi / 80), and the first past 1/2 has k = 12.
  const Solution solution =
      solve(parse_problem("min x s.t. T(40, x)^2 <= 0, T(40, x)^2*(x + 3) + (x^2 + 1)*(2x - 1) >= 0"));
  CHECK(near(to_double(solution.points.at(0)), std::cos(25 * std::numbers::pi / 80), 1e-10));
}

}  // namespace atomopt::test
