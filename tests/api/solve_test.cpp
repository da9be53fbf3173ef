#include <algorithm>
#include <numeric>
#include <thread>

#include "duals/cover/constraint_blocks.hpp"
#include "model/polynomial/definiteness.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

struct Planted {
  Problem problem;
  Rational value;
  std::vector<Rational> points;
};

/// f = value + (a square that vanishes at the points) (a positive polynomial), plus perhaps a constraint that is active
/// there.
Planted planted(Random& random) {
  std::vector<Rational> points{random_rational(random)};
  if (random.between(0, 1) == 0) points.push_back(points[0] + power(10, -random.between(0, 7)));
  Polynomial zeros = 1;
  for (const Rational& point : points) zeros = zeros * (x() - point);
  const Rational value = random.between(0, 3) == 0 ? Rational(0) : random_rational(random);
  const Polynomial bowl = pow(zeros, 2 * random.between(1, 2)) * (pow(random_polynomial(random, 2), 2) + 1);
  const Polynomial other = random_polynomial(random, 1);
  const bool active = random.between(0, 1) == 0;
  auto problem = Problem::minimize(value + bowl + (active ? zeros : 0));
  if (active) problem.subject_to(PolynomialMatrix({{1, other}, {other, other * other + zeros}}) >= 0);
  return {problem, value, points};
}

bool same_points(const std::vector<Rational>& got, const std::vector<Rational>& wanted) {
  return std::ranges::equal(got, wanted,
                            [](const Rational& a, const Rational& b) { return abs(a - b) <= abs(b) / 10000000000; });
}

Problem random_bounded_problem(Random& random) {
  auto problem = Problem::minimize(random_polynomial(random, random.between(1, 9)));
  problem.subject_to(random_matrix(random, 2, 3, 45) >= 0).subject_to(x() * x() <= 9);
  return problem;
}

Problem with_changes(const Problem& problem, const Polynomial& objective, const auto& change) {
  auto changed = Problem::minimize(objective);
  for (const Constraint& constraint : problem.constraints())
    changed.subject_to({change(constraint.matrix), constraint.relation});
  return changed;
}

}  // namespace

TEST_CASE("Soundness: no claim excludes a planted answer, wherever the work is stopped", "[api]") {
  Random random(61);
  int partial = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Planted wanted = planted(random);
    int polls = random.between(0, 150);
    SolveOptions options;
    options.control.cancelled = [&] { return polls-- <= 0; };
    const Solution solution = solve(wanted.problem, options);
    INFO(wanted.problem.to_string());
    REQUIRE((solution.status == Status::optimal ||
             (solution.status == Status::undecided && solution.reason == "cancelled")));
    REQUIRE((solution.lower.empty() || parse_number(solution.lower) <= wanted.value));
    REQUIRE((solution.upper.empty() || parse_number(solution.upper) >= wanted.value));
    partial +=
        static_cast<int>(solution.status == Status::undecided && !solution.lower.empty() && !solution.upper.empty());
  }
  CHECK(partial > 20);
}

TEST_CASE("Completeness: every planted problem is decided, with all its minimizers and a proof that reads back",
          "[api]") {
  Random random(62);
  for (int trial = 0; trial < 200; ++trial) {
    const Planted wanted = planted(random);
    const Solution solution = solve(wanted.problem);
    INFO(wanted.problem.to_string() << to_json(solution));
    REQUIRE(solution.status == Status::optimal);
    REQUIRE(parse_number(solution.upper) - parse_number(solution.lower) <= abs(wanted.value) / 1000000000);
    REQUIRE(same_points(solution.rational_points, wanted.points));
    const CheckResult checked = check(wanted.problem, solution.proof.to_json());
    REQUIRE(checked.accepted);
    REQUIRE(checked.lower == solution.lower);
    REQUIRE(checked.upper == solution.upper);
  }
}

TEST_CASE("Shifting and scaling x and f move the answer with them", "[api]") {
  Random random(63);
  for (int trial = 0; trial < 40; ++trial) {
    const Problem problem = random_bounded_problem(random);
    const Rational stretch = power(10, random.between(-60, 60));
    const Rational shift = random_rational(random) * power(10, random.between(0, 8));
    const Rational gain = power(10, random.between(-400, 400));
    const Polynomial inner = x() / stretch - shift;
    const Solution plain = solve(problem, {power(10, -20)});
    const Solution moved = solve(
        with_changes(problem, (problem.objective().substitute(inner) + 7) * gain, [&](const PolynomialMatrix& matrix) {
          return matrix.transformed([&](const Polynomial& entry) { return entry.substitute(inner); });
        }));
    INFO(problem.to_string() << to_json(moved));
    REQUIRE(moved.status == plain.status);
    if (plain.status != Status::optimal) continue;
    CHECK(encloses(moved.lower, (plain.rational_value + 7) * gain, moved.upper));
    CHECK(same_points(moved.rational_points, {(plain.rational_points.at(0) + shift) * stretch}));
  }
}

TEST_CASE("A congruence of the matrix constraint changes nothing", "[api]") {
  Random random(64);
  for (int trial = 0; trial < 40; ++trial) {
    const Problem problem = random_bounded_problem(random);
    const Polynomial shear = random_polynomial(random, 2) * power(10, random.between(-6, 6));
    const Solution plain = solve(problem, {power(10, -20)});
    const Solution turned = solve(with_changes(problem, problem.objective(), [&](const PolynomialMatrix& g) {
      if (g.size() == 1) return g;
      const Polynomial off = g(0, 1) + shear * g(0, 0);
      return PolynomialMatrix({{g(0, 0), off}, {off, quadratic_form(g, {shear, 1})}});
    }));
    REQUIRE(turned.status == plain.status);
    CHECK(same_points(turned.rational_points, plain.rational_points));
    CHECK((plain.status != Status::optimal || encloses(turned.lower, plain.rational_value, turned.upper)));
  }
}

TEST_CASE("A large constraint with hidden blocks gives the answer of its blocks", "[api]") {
  Random random(65);
  constexpr int size = 36;
  auto separate = Problem::minimize(x());
  std::vector<std::vector<Polynomial>> rows(size, std::vector<Polynomial>(size));
  for (int start = 0; start < size; start += 6) {
    const PolynomialMatrix block = random_matrix(random, 6, 2, 150);
    separate.subject_to(block >= 0);
    for (int k = 0; k < 36; ++k) rows[start + k / 6][start + k % 6] = block(k / 6, k % 6);
  }
  // The reflection I - 2 u u' / size, for u = (1, ..., 1).
  std::vector<Polynomial> means;
  means.reserve(size);
  for (const auto& row : rows) means.push_back(std::accumulate(row.begin(), row.end(), Polynomial()) / size);
  const Polynomial mean = std::accumulate(means.begin(), means.end(), Polynomial()) / size;
  for (int k = 0; k < size * size; ++k)
    rows[k / size][k % size] = rows[k / size][k % size] + 4 * mean - 2 * (means[k / size] + means[k % size]);
  const PolynomialMatrix hidden(rows);
  CHECK(split_constraint(RoundedMatrix<double>(hidden)).size() == 6);
  const Solution solution = solve(Problem::minimize(x()).subject_to(hidden >= 0).subject_to(x() >= -9));
  CHECK(
      encloses(solution.lower, solve(separate.subject_to(x() >= -9), {power(10, -20)}).rational_value, solution.upper));
  CHECK(solution.effort.precision_bits == 53);
}

TEST_CASE("Degenerate problems get their known answers", "[api]") {
  struct Known {
    const char* text;
    const char* value;
    std::vector<double> points;
    bool attained = true;
  };
  const double root = std::sqrt(2.0);
  const std::vector<Known> problems{
      {"min (x^2 - 2)^2", "0", {-root, root}},
      {"min (x - 1/8)^10 + 1", "1", {0.125}},
      {"min x s.t. x >= 0, x^2 >= 1", "1", {1}},
      {"min 1 - x^2 s.t. (1 - x^2)^3 >= 0", "0", {-1, 1}},
      {"min x^2 s.t. (x^2 - 2)^2 <= 0", "2", {-root, root}},
      {"min x^2 s.t. [0, x^2 - 2; x^2 - 2, x] >= 0", "2", {root}},
      {"min x^2 s.t. [1, x; x, x^2] >= 0", "0", {0}},
      {"min x^2 s.t. x^2 * T(4, x)^2 == 0", "0", {0}},
      {"min x^2 + 1 s.t. x^2 > 0", "1", {0}, false},
      {"min (x^2 - 2)^2 s.t. x^2 > 2", "0", {-root, root}, false},
      {"min (x^2 - 1)^2 + 1 + 1e-30*(x + 1) s.t. x > -1", "1", {-1}, false},
      {"max 1e400*(2x - x^2)", "1e400", {1}},
      {"min (x - 1e-20)^2 - 1", "-1", {1e-20}},
      {"min 1/3 s.t. x^2 == 2, x > 0", "1/3", {root}},
      {"min T(6, x) s.t. 0 <= x <= 1", "-1", {0, std::sqrt(0.75)}},
  };
  for (const Known& known : problems) {
    const Solution solution = solve(parse_problem(known.text));
    INFO(known.text << ": " << to_json(solution));
    REQUIRE(solution.status == Status::optimal);
    CHECK(encloses(solution.lower, parse_number(known.value), solution.upper));
    CHECK((parse_number(known.value) != 0 || (solution.lower == "0" && solution.upper == "0")));
    CHECK(std::ranges::equal(solution.points, known.points,
                             [](double a, double b) { return near(a, b, 1e-10 * std::abs(b)); }));
    CHECK(solution.attained == known.attained);
  }
  CHECK(solve(parse_problem("min x s.t. [1, x; x, x^2 - 1e-30] >= 0")).status == Status::infeasible);
  CHECK(solve(parse_problem("min x s.t. 1 < x < 1")).status == Status::infeasible);
  CHECK(solve(parse_problem("min x^2 - 1e-400*x^3")).status == Status::unbounded);
  CHECK(solve(parse_problem("min k s.t. [k^2 - 4k, 0; 0, k] >= 0")).isolated_matrix_point);
}

TEST_CASE("A series on another interval, whose powers cancel by 150 digits, needs no exact signs", "[api]") {
  const Problem problem = parse_problem("min T(200, 2x - 5) s.t. 2 <= x <= 3");
  const Solution solution = solve(problem);
  CHECK(encloses(solution.lower, -1, solution.upper));
  CHECK(solution.points.size() == 100);
  CHECK(solution.effort.exact_pieces == 0);
  CHECK(near(solution.points.front(), 2.5 - std::cos(std::acos(-1.0) / 200) / 2, 1e-10));
  CHECK(check(problem, solution.proof.to_json()).accepted);
}

TEST_CASE("Any tolerance is met, and a tiny minimum keeps its sign", "[api]") {
  const Solution tiny = solve(parse_problem("min x^50 + 2(101x - 1)^2"));
  CHECK(encloses("6.08e-101", parse_number(tiny.lower), "6.09e-101"));
  const Solution fine = solve(parse_problem("max x s.t. x^2 <= 2"), {power(10, -300)});
  const Rational lower = parse_number(fine.lower);
  const Rational upper = parse_number(fine.upper);
  CHECK(lower * lower < 2);
  CHECK(upper * upper > 2);
  CHECK(upper - lower < power(10, -300));
  // An answer may be longer than any number in a problem.
  const Problem huge = parse_problem("min x^2 - 2e600000*x");
  CHECK(check(huge, solve(huge).proof.to_json()).lower.ends_with("e1200000"));
  CHECK_THROWS_AS(solve(parse_problem("min x^2"), {0}), InputError);
}

TEST_CASE("An identity in squares is found where one exists, and never faked", "[api]") {
  const SolveOptions options{Rational(1, 1000000000), ProofForm::sos};
  for (const char* text : {reduction_limits_example, "max x s.t. [1, x; x, 4] >= 0", "min (x^2 - 2)^2 * (x^2 + 1)",
                           "min x s.t. x^2 == 2", "min x^3 - x s.t. x >= 0", "min x s.t. x^2 + 1 <= 0", "min 3"}) {
    const Problem problem = parse_problem(text);
    const Solution solution = solve(problem, options);
    INFO(text << solution.reason);
    CHECK(contains(solution.proof.to_json(), R"("form": "sos")"));
    CHECK(check(problem, solution.proof.to_json()).accepted);
    CHECK(contains(solution.identity, "="));
  }
  const Solution none = solve(parse_problem("min 1 - x^2 s.t. (1 - x^2)^3 >= 0"), options);
  CHECK(none.status == Status::undecided);
  CHECK(none.proof.empty());
  CHECK(contains(none.reason, "no identity"));
  CHECK(none.lower == "0");
}

TEST_CASE("A time limit and progress reach the caller", "[api]") {
  SolveOptions options;
  int reports = 0;
  options.control.progress = [&](const Progress& progress) { reports += static_cast<int>(!progress.stage.empty()); };
  CHECK(solve(parse_problem(basic_example), options).status == Status::optimal);
  CHECK(reports > 0);
  options.control.time_limit = 0;
  CHECK(solve(parse_problem(basic_example), options).reason == "time limit reached");
}

TEST_CASE("Every call says why it stopped", "[api]") {
  const Problem problem = parse_problem(basic_example);
  for (const StopReason reason : {StopReason::time_limit, StopReason::cancelled, StopReason::none}) {
    Control control{{}, [&] { return reason == StopReason::cancelled; }};
    if (reason == StopReason::time_limit) control.time_limit = 0;
    CHECK(solve(problem, {.control = control}).stop_reason == reason);
    CHECK(certify(problem, 1, {.control = control}).solution.stop_reason == reason);
    CHECK(feasible_set(problem, {control}).stop_reason == reason);
    CHECK(find_atoms(problem, {.control = control}).stop_reason == reason);
    CHECK(dual_at(problem, 1, {.control = control}).stop_reason == reason);
    CHECK(bound(parse_multivariate_problem(basic_example), {.control = control}).stop_reason == reason);
    CHECK(solve_sdp(export_relaxation(problem).program, {.control = control}).stop_reason == reason);
  }
}

TEST_CASE("Threads that work at different precisions do not disturb each other", "[api]") {
  const Problem problem = parse_problem(false_extremum_example);
  const auto answer = [&](int thread) { return to_json(solve(problem, {power(10, -40 * thread - 9)})); };
  std::array<std::string, 4> answers;
  {
    std::vector<std::jthread> threads(4);
    for (int t = 0; t < 4; ++t)
      threads[t] = std::jthread([&, t] {
        for (int k = 0; k < 10; ++k) answers.at(t) += answer(t);
      });
  }
  for (int t = 0; t < 4; ++t) {
    std::string alone;
    for (int k = 0; k < 10; ++k) alone += answer(t);
    CHECK(answers.at(t) == alone);
  }
}

TEST_CASE("certify gives the first verdict that is true", "[api]") {
  const Problem problem = parse_problem(false_extremum_example);
  CHECK(certify(problem, 0.5412).verdict == Verdict::global);
  CHECK(certify(problem, 0.5412, {0}).verdict == Verdict::not_minimum);
  CHECK(certify(problem, 0).verdict == Verdict::infeasible);
  const Certification local = certify(problem, -0.5412);
  CHECK(local.verdict == Verdict::local);
  CHECK(near(to_double(local.refined_point.value_or(0)), -example_minimizer, 1e-12));
  CHECK(near(to_double(local.better_point.value_or(0)), example_minimizer, 1e-10));
  CHECK(near(to_double(local.gap.value_or(0)), 0.21648, 1e-4));
  const auto [from, to] = local.minimum_on.value_or(std::pair<Rational, Rational>());
  CHECK(from < exact(-0.55));
  CHECK(to > exact(-0.5));
  CHECK(to < exact(example_minimizer));
  CHECK(certify(parse_problem("min x^3 s.t. -1 <= x <= 1"), 0).verdict == Verdict::not_minimum);
  CHECK(certify(parse_problem("min x^2 s.t. x^2 > 0"), 0).verdict == Verdict::not_minimum);
  const Certification unbounded = certify(parse_problem("max 3x - x^3"), 1);
  CHECK(unbounded.verdict == Verdict::local);
  CHECK(!unbounded.gap);
  CHECK(unbounded.better_point < -2);
}

}  // namespace atomopt::test
