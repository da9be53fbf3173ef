#include "tests/support.hpp"

namespace atomopt::test {
namespace {

BoundResult bound_of(const std::string& text, Redundant redundant = Redundant::automatic) {
  return bound(parse_multivariate_problem(text), {redundant});
}

bool proves(const BoundResult& result, double value) {
  return result.proven && near(result.bound.value_or(NAN), value, 1e-5);
}

/// Linear or concave in each variable, so the minimum over a box is at a corner too.
MultivariateProblem random_corner_problem(Random& random, int variables, bool box) {
  MultivariatePolynomial objective;
  for (int i = 0; i < variables; ++i) {
    objective.add_term({i}, random.between(-9, 9));
    for (int j = 0; j <= i; ++j) objective.add_term({j, i}, random.between(-9, j == i ? 0 : 9));
  }
  auto problem = MultivariateProblem::minimize(objective);
  for (int i = 0; i < variables; ++i) {
    const auto variable = MultivariatePolynomial::variable(i);
    box ? problem.subject_to(variable >= -1).subject_to(variable <= 1) : problem.subject_to(variable * variable == 1);
  }
  return problem;
}

double least_corner(const MultivariatePolynomial& objective, int variables) {
  double least = HUGE_VAL;
  for (unsigned corner = 0; corner < 1U << variables; ++corner) {
    double value = 0;
    for (const auto& [monomial, coefficient] : objective.terms()) {
      double term = to_double(coefficient);
      for (const int variable : monomial) term *= (corner >> variable) % 2 == 0 ? 1 : -1;
      value += term;
    }
    least = std::min(least, value);
  }
  return least;
}

}  // namespace

TEST_CASE("Against enumeration, a bound never passes the optimum and added constraints never weaken it", "[api]") {
  Random random(71);
  for (int trial = 0; trial < 36; ++trial) {
    const int variables = 2 + trial / 4;
    const MultivariateProblem problem = random_corner_problem(random, variables, trial % 2 == 0);
    const double optimum = least_corner(problem.objective(), variables);
    INFO(problem.to_string());
    const double plain = bound(problem, {Redundant::none}).bound.value_or(-HUGE_VAL);
    CHECK(plain <= optimum);
    double before = plain;
    for (const Redundant redundant : {Redundant::products, Redundant::automatic, Redundant::lift}) {
      if (redundant == Redundant::lift && variables > 6) continue;
      const BoundResult result = bound(problem, {redundant});
      const double found = result.bound.value_or(-HUGE_VAL);
      CHECK(found <= optimum);
      CHECK(found >= (redundant == Redundant::lift ? plain : before) - 1e-6 * std::abs(optimum));
      CHECK(result.value.value_or(-HUGE_VAL) >= optimum - 1e-6);
      CHECK((redundant != Redundant::automatic || near(result.value.value_or(NAN), optimum, 1e-5 * std::abs(optimum))));
      CHECK(check(problem, result.proof.to_json()).accepted);
      before = found;
    }
  }
}

TEST_CASE("The plain bound has its multipliers, or there is none", "[api]") {
  const BoundResult discs = bound_of("min -x^2 s.t. (x + 2)^2 <= 25, (x - 5)^2 <= 9", Redundant::none);
  CHECK(proves(discs, -73.0 / 7));
  CHECK(!discs.exact);
  CHECK(discs.squares.empty());
  CHECK(near(discs.multipliers.at(0), 5.0 / 7, 1e-3));
  CHECK(near(discs.multipliers.at(1), 2.0 / 7, 1e-3));
  const BoundResult line = bound_of("min x^2 + y^2 s.t. x + y == 2", Redundant::none);
  CHECK(proves(line, 2));
  CHECK(line.exact);
  CHECK(!line.squares.empty());
  CHECK(near(line.multipliers.at(0), -2, 1e-3));
  for (const char* text : {"min -x^2 s.t. 2 <= x <= 3", "min x*y", "min x + y^2", "min x^2 + y^2 + 3x*y"}) {
    CHECK(bound_of(text, Redundant::none).status == BoundStatus::no_bound);
  }
  CHECK_THROWS_AS(bound_of("min x^4", Redundant::none), InputError);
}

TEST_CASE("Bounds are proven where the multipliers have no interior", "[api]") {
  CHECK(proves(bound_of("max 3x + y s.t. x + y <= 4, x - y <= 1/3, y >= 0", Redundant::none), 25.0 / 3));
  CHECK(proves(bound_of("min t s.t. t >= x^2 + y^2, x + y >= 2"), 2));
  CHECK(proves(bound_of("min (x - y)^2 + 1"), 1));
  CHECK(proves(bound_of("min 4x^2 - 2.1x^4 + x^6/3 + x*y - 4y^2 + 4y^4"), -1.0316285));
  CHECK(proves(bound_of("min 100(y - x^2)^2 + (1 - x)^2"), 0));
  CHECK(proves(bound_of("min x + y s.t. [x, 1; 1, y] >= 0"), 2));
}

TEST_CASE("A bound needs no scaling from the user", "[api]") {
  CHECK(proves(bound_of("min -x*y s.t. 0 <= x <= 1000, 0 <= y <= 0.001, x + y <= 500"), -0.499999));
  CHECK(proves(bound_of("min x^4 - 2x^2 + (y - 1000)^4"), -1));
}

TEST_CASE("Contradictory constraints are proven infeasible", "[api]") {
  for (const char* text : {"min x s.t. x^2 + y^2 <= 1, x + y >= 3", "min x*y s.t. x + y == 1, x + y == 2"}) {
    const BoundResult result = bound_of(text);
    CHECK(result.status == BoundStatus::infeasible);
    CHECK(check_text(text, result.proof.to_json()).status == "infeasible");
  }
}

TEST_CASE("Structure is recognised whatever the names, order and scale of the constraints", "[api]") {
  const BoundResult rows = bound_of("min 2q^2 + 5s^2 + p^2 + 4r^2 s.t. 3 == 3s^2 + 3r^2, -q*s == r*p, p^2 + q^2 == 1");
  CHECK(proves(rows, 6));
  CHECK(rows.steps.back().name == "columns");
  CHECK(rows.steps.back().gain > 0.5);
  CHECK(rows.steps.back().dependent == 1);
  const BoundResult signs = bound_of("min u*v + v*w + w*u s.t. 2u^2 == 2, 1 == v^2, w*w == 1");
  CHECK(proves(signs, -1));
  CHECK(signs.steps.back().name == "parity");
  CHECK(!signs.added.empty());
  // Products of two quadratics cancel: x^2 y^2 = (xy)^2.
  CHECK(bound_of("min x s.t. x^2 == 1, y^2 == 1, x*y == 2", Redundant::products).status == BoundStatus::infeasible);
}

TEST_CASE("A Stiefel problem with fewer vectors than dimensions has its bound", "[api]") {
  const Rows first{{2, 1, 0}, {1, 2, 0}, {0, 0, 5}};
  const Rows second{{9, 0, 0}, {0, 9, 0}, {0, 0, 4}};
  CHECK(proves(bound(stiefel_problem({first, second}, StiefelVariant::real)), 5));
  CHECK(proves(bound(stiefel_problem({first, second}, StiefelVariant::natural)), 6));
  CHECK_THROWS_AS(stiefel_problem({{{1}}, {{1}}}, StiefelVariant::real), InputError);
}

TEST_CASE("A problem past the budget gets the best bound within it, and says so", "[api]") {
  Random random(72);
  const MultivariateProblem problem = random_corner_problem(random, 14, false);
  const BoundResult result = bound(problem, {Redundant::automatic, {}, 16});
  CHECK(result.proven);
  CHECK(result.bound <= least_corner(problem.objective(), 14));
  CHECK(contains(result.reason, "budget"));
  const BoundResult huge = bound_of("min (a + b + c + d + e + f + g + h)^2 * a^60");
  CHECK(huge.status == BoundStatus::undecided);
  CHECK(contains(huge.reason, "budget"));
}

}  // namespace atomopt::test
