#include "atomic/atom_cost.hpp"
#include "atomic/reduced_primal.hpp"
#include "atomic/samples.hpp"
#include "duals/cover/polynomial_constraint.hpp"
#include "duals/cover/polynomial_function.hpp"
#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("The gradient given to Ceres matches finite differences, above and below the knee", "[atomic]") {
  Random random(51);
  for (int trial = 0; trial < 20; ++trial) {
    const PolynomialFunction<double> objective(
        random_polynomial(random, 6, trial % 2 == 0 ? Basis::chebyshev : Basis::monomial));
    const Constraint matrix_constraint = random_matrix(random, 3, 2, trial < 10 ? 400 : 0) >= 0;
    const Constraint scalar_constraint = random_polynomial(random, 3) >= -200;
    const PolynomialConstraint<double> matrix(matrix_constraint);
    const PolynomialConstraint<double> scalar(scalar_constraint);
    AtomCost cost(objective, {0.25, 1.5, 0.5, 1, 3});
    cost.add_block(matrix, trial % 3, 0.1);
    cost.add_block(scalar, 1, 0.2);
    cost.set_barrier(0.3, trial < 10 ? 1e-6 : 0.5);
    std::vector<double> point = cost.encode({{-0.9, 0.1}, {-0.3, 0.2}, {0.4, 0.3}, {1, 0.4}});
    for (double& parameter : point) parameter += 0.05 * random.next();
    std::vector<double> gradient(point.size());
    std::vector<double> unused(point.size());
    cost.evaluate(point, gradient);
    for (int k = 0; k < count(point); ++k) {
      const auto moved = [&](double step) {
        std::vector<double> other = point;
        other[k] += step;
        return cost.evaluate(other, unused);
      };
      REQUIRE(near(gradient[k], (moved(1e-6) - moved(-1e-6)) / 2e-6, 1e-5 * (1 + std::abs(gradient[k]))));
    }
  }
}

TEST_CASE("The atoms reach the value of the relaxation, whether or not it is tight", "[atomic]") {
  const Problem problem = parse_problem(reduction_limits_example);
  const AtomsResult tight = find_atoms(problem, {4, true});
  CHECK(tight.converged);
  CHECK(tight.atoms.size() == 5);
  CHECK(!tight.trace.empty());
  CHECK(near(tight.value, 0.20251263, 1e-5));
  for (const Atom& atom : tight.atoms)
    CHECK((atom.weight < 1e-3 || near(std::abs(atom.position), example_minimizer, 1e-3)));
  // At order 3 weight moves to infeasible points, below anything that sampling could have found.
  CHECK(near(find_atoms(problem, {3}).value, 0.20251263 - 0.05479007, 1e-5));
  CHECK(near(find_atoms(parse_problem("max x s.t. [1, x; x, 4] >= 0")).value, 2, 1e-5));
  CHECK(near(find_atoms(parse_problem("min x s.t. x^2 == 2")).value, -std::sqrt(2.0), 1e-5));
  CHECK(!find_atoms(parse_problem("min x s.t. x^2 <= -1")).converged);
}

TEST_CASE("The reduced primal ends nearer to the minimizer than any of its samples", "[atomic]") {
  for (const auto& [text, minimizer] : {std::pair("min x^4 - 3x^2 + x", -1.3008395659),
                                        {false_extremum_example, example_minimizer},
                                        {"min x s.t. [x^2, 1; 1, 5 - x^2] >= 0", -2.1889010593}}) {
    const Problem problem = parse_problem(text);
    const Box box(problem);
    WindowProblem<double> window(problem, box, -3, 3);
    Effort effort;
    const std::vector<double> atoms = ReducedPrimal(effort).atoms(window, -3, 3, std::nullopt);
    REQUIRE(!atoms.empty());
    double nearest_sample = HUGE_VAL;
    for (const Sample& each : sample(window.objective(), -3, 3, ReducedPrimal::samples_for(window.objective()))) {
      if (window.looks_feasible(each.position))
        nearest_sample = std::min(nearest_sample, std::abs(each.position - minimizer));
    }
    INFO(text << ": " << atoms.front() << " against " << nearest_sample);
    CHECK(window.looks_feasible(atoms.front()));
    CHECK(std::abs(atoms.front() - minimizer) < nearest_sample / 2);
  }
}

TEST_CASE("An ordinary solve closes its pieces with duals in doubles alone", "[atomic]") {
  for (const char* text :
       {basic_example, reduction_limits_example, "min x^4 - 3x^2 + x", "min x s.t. [x^2, 1; 1, 5 - x^2] >= 0"}) {
    const Solution solution = solve(parse_problem(text));
    const std::string proof = solution.proof.to_json();
    CHECK(solution.effort.dual_pieces == occurrences(proof, "\"bits\":53"));
    CHECK(solution.effort.exact_pieces == 0);
    CHECK(occurrences(proof, "\"center\"") == count(solution.points));
  }
  CHECK(solve(parse_problem("min x s.t. x^2 < 0")).effort.dual_pieces ==
        occurrences(solve(parse_problem("min x s.t. x^2 < 0")).proof.to_json(), "bits"));
}

}  // namespace atomopt::test
