// What a text means: to every command the same, and nowhere more than its parts are defined.
#include "tests/api/known_optima.hpp"
#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("A text that solve reads means nothing else in several variables", "[api]") {
  const auto error_in_several = [](const char* text) { return error_of([&] { parse_multivariate_problem(text); }); };
  CHECK(contains(error_in_several("min (x - 0.3)^2 s.t. x <= 0 or x >= 1"), "needs polynomials"));
  CHECK(contains(error_in_several("min x^2 + y^2 s.t. x <= 0 or y >= 1"), "needs polynomials"));
  CHECK(contains(error_in_several("min x + erf x"), "needs polynomials"));
  for (const char* text : {"min x + 2j*2j s.t. x == 1", "min x^2 + e", "min x^2 + 0.1f", "min x^2 + 2i*3j"})
    CHECK(contains(error_in_several(text), "part of a constant"));

  using Names = std::vector<std::string>;
  CHECK(parse_multivariate_problem("min x s.t. x^2 <= 9 for x in [1, 2]").names() == Names{"x"});
  CHECK(parse_multivariate_problem("min x + y s.t. y >= 0 for x in [1, 2]").constraints().size() == 3);
  CHECK(parse_multivariate_problem("min x + y, let a = 3, x >= a").names() == Names{"x", "y"});
  CHECK(parse_multivariate_problem("min c + d + e").names() == Names{"c", "d", "e"});
  CHECK(parse_multivariate_problem("min i^2 + j^2 + 2i").names() == Names{"i", "j"});
  CHECK(parse_multivariate_problem("min x^2 + 2j").names() == Names{"x", "j"});
  CHECK(parse_multivariate_problem("min or*in + m_e").names() == Names{"or", "in", "m_e"});
}

TEST_CASE("A proof cannot choose another reading of the text", "[api]") {
  const std::string refutation = bound(parse_multivariate_problem("min x^2 s.t. x <= 0*y*x >= 1")).proof.to_json();
  REQUIRE(check_text("min x^2 s.t. x <= 0*y*x >= 1", refutation).status == "infeasible");
  CHECK(contains(error_of([&] { check_text("min x^2 s.t. x <= 0 or x >= 1", refutation); }), "needs polynomials"));
}

TEST_CASE("No operation forgets where its argument is undefined", "[api]") {
  for (const std::string term :
       {"polyval([3], u)", "chebval(u, [3])", "bezier([3], u)", "T(0, u)", "u^0", "diff(u, x, 0)", "g(u)", "g(1i*u)",
        "g([1, u])", "abs(polyval([3], 1i*u))", "abs(polyval([3], exp(1i*u)))", "real(1 + 1i*u)", "abs((1i*u)^0)",
        "[1, 0]*[1; u]", "[1, 0]*inv([x + 3, 1; 1, x + 3 + 0*u])*[1; 0]", "[1, 0]*inv([2, u - u; 0, 2])*[1; 0]",
        "norm(inv(1i*x*eye(2) - [-1, 0; 0*u, -1])*[1; 0])"}) {
    for (const char* root : {"sqrt(x)", "asin(1 - x/9)"})
      check_optima({{"let g(v) = 3; let u = " + std::string(root) + "; min x + 1 + 0*" + term + ", x >= -1", 1, {0}}});
  }
  for (const std::string polynomial :
       {"(s + u)^0*(s + 1)", "s + polyval([1], s*u)", "s + 1 + 0*u*s^2", "polyval([0, 1, 1], s*(1 + u))", "s + g(s*u)"})
    check_optima({{"let g(v) = 3; let u = sqrt(k); min k + 1, k >= -1, stable(" + polynomial + ", s)", 1, {0}}});
}

TEST_CASE("A whole exponent takes a negative base, however it is written", "[api]") {
  for (const std::string three : {"log(27, 3)", "(log(8)/log(2))", "log(1/8, 1/2)", "(sqrt(3)^2)", "(3pi/pi)",
                                  "(2 - cos(pi))", "log2(8)", "exp(log(3))"})
    check_optima({{"min x^" + three + ", -1 <= x <= 1", -1, {-1}}});
  check_optima({{"min x^log(26, 3) + 1, -1 <= x <= 1", 1, {0}}, {"min x^tan(atan(3)), 1 <= x <= 2", 1, {1}}});
  CHECK(solve(parse_expression_problem("min x^tan(atan(3)), -1 <= x <= 1")).status == Status::undecided);
  CHECK(contains(solve(parse_expression_problem("min x^piecewise(x, [0, 1], [-1e12])")).reason, "limit"));
}

}  // namespace atomopt::test
