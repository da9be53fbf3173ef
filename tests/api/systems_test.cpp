// Control problems whose answers have closed forms.
#include <numbers>

#include "tests/api/known_optima.hpp"
#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("Frequency responses have their peaks", "[api]") {
  const double peak = std::sqrt(1 - 2e-12);
  check_optima({
      {"let s = 1i*w; max abs(1/(s^2 + 2e-6*s + 1)), w >= 0", 1 / (2e-6 * std::sqrt(1 - 1e-12)), {peak}},
      {"let s = 1j*w; max |s/(s + 1)|, w >= 0", 1, {}, false, {1}},
      {"let s = 1i*w; min real(1/(s + 1)^2), w >= 0", -0.125, {std::sqrt(3)}},
      {"let s = 1i*w; max abs(s^10/(s + 1)^20), w >= 0", 1.0 / 1024, {1}},
      {"min imag((1 + 2j*x)/conj(3 + 1i*x))", -7.0 / 6, {-3}},
      {"max abs(1/(1 - 0.9*exp(-1i*w))), 0 <= w <= pi", 10, {0}},
      {"let z = exp(1i*w); min abs(polyval([1, 1, 1], z)/z), 0 <= w <= pi", 0, {2 * std::numbers::pi / 3}},
      {"min real(x^2 + 1i/x)", 0, {0}, false},
      {"max [1, 0]*inv([2 + x^2, 1; 1, 1 + 2x^2])*[1; 0]", 1, {0}},
      {"min norm([x - 1, x + 1, 2])", std::sqrt(6), {0}},
      {"min [1, x]*[2, 1; 1, 2]*[1, x]'", 1.5, {-0.5}},
  });
  CHECK(solved_and_checked("max abs(1/((1i*w)^2 + 1)), w >= 0").at == 1);
}

TEST_CASE("Stability is a constraint of any objective", "[api]") {
  check_optima({
      {"max k, stable(s^3 + 3s^2 + 3s + 1 + k, s)", 8, {8}, false},
      {"d(s) = s^2 + s; min (k - 9)^2, stable((s + 2)*d(s) + k, s)", 9, {6}, false},
      {"let p = -z^2 + z; max k, stable_discrete(p - k, z)", 1, {1}, false},
      {"min k, stable(k*s^2 + s + 1, s)", 0, {0}, false},
      {"max k, stable(s^2 + sin(k)*s + 1, s), 0 <= k <= 6", std::numbers::pi, {std::numbers::pi}, false},
  });
}

TEST_CASE("Eigenvalues may cross, repeat, touch 0 and level off", "[api]") {
  check_optima({
      {"min eigmax([x, 1; 1, -x])", 1, {0}},
      {"min eigmax([x, 0; 0, 1 - x])", 0.5, {0.5}},
      {"min 3 + eigmax((x - 2)^2*eye(3))", 3, {2}},
      {"min eigmin([(x^2 - 2)^2, 0; 0, 5])", 0, {-std::sqrt(2), std::sqrt(2)}},
      {"max eigmin([x, 1; 1, 2]), x >= 0", 2, {}, false, {1}},
      {"min eigmin([1/x^10, 0; 0, 1]), x >= 1", 0, {}, false, {1}},
      {"min eigmin([x, 0; 0, 1]), x > 0", 0, {0}, false},
      {"min eigmin([1 + 1/x, 0; 0, 9]), x > 0", 1, {}, false, {1}},
      {"min eigmax([x, 1; 1, 2]), x > 1", (3 + std::sqrt(5)) / 2, {1}, false},
      {"min eigmax(1e12*eye(2) + [(x^2 - 1)^2, 1; 1, 0])", 1e12 + 1, {-1, 1}},
      {"min eigmax([sin(x), 1; 1, cos(x)]), 0 <= x <= 7", 1 - std::sqrt(0.5), {5 * std::numbers::pi / 4}},
      {"max norm([1, 0; 0, 2]*inv(1i*w*eye(2) - [-1, 0; 0, -4])), w >= 0", 1, {0}},
      {"min x, eigmin([x, 1; 1, x]) >= 2", 3, {3}},
      {"max x, eigmax([x, 1; 1, x]) < 2", 1, {1}, false},
      {"max x, eigmin([x, 1; 1, x]) <= 2", 3, {3}},
      {"min x^2, eigmin([x, 1; 1, x]) == -3", 4, {-2}},
      {"max x, norm([x, 1; 0, x]) <= 3", std::sqrt(6), {std::sqrt(6)}},
      {"min x^2, norm([x, 1; 0, x]) > 3", 6, {-std::sqrt(6), std::sqrt(6)}, false},
  });
  CHECK(solved_and_checked("min eigmin([x, 1; 1, -x])").status == Status::unbounded);
  CHECK(solved_and_checked("max norm([1/(1i*w), 1; 0, 2]), w >= 0").at == 0);
  CHECK(solved_and_checked("min eigmin([x, 1; 1, x]), x^2 < 0").status == Status::infeasible);
  CHECK(solved_and_checked("min x, norm([x, 1; 0, x]) <= -3").status == Status::infeasible);
  CHECK(solved_and_checked("min eigmin([1, 0; 0, 2 + x^2])").optimal_intervals.size() == 1);
}

TEST_CASE("A proof about one eigenvalue problem is rejected for its neighbours", "[api]") {
  const std::vector<std::array<std::string, 3>> cases{
      {"min eigmax([x, 1; 1, -x])", "min eigmax([x, 0.9; 0.9, -x])", "piece"},
      {"min eigmax([x, 1; 1, -x])", "min eigmax([x, 1.1; 1.1, -x])", "witness"},
      {"min eigmin([x, 1; 1, -x])", "min eigmax([x, 1; 1, -x])", "unbounded"},
      {"min eigmin([-1/x, 1; 1, 2]), 0 < x <= 5", "min eigmax([-1/x, 1; 1, 2]), 0 < x <= 5", "unbounded"},
      {"min eigmin([x, 1; 1, x]), x^2 < 0", "min eigmin([x, 1; 1, x]), x^2 <= 0", "piece"},
  };
  for (const auto& [proven, other, failure] : cases) {
    const CheckResult result = check_text(other, solved_and_checked(proven).proof.to_json());
    INFO(other << ": " << result.failure);
    CHECK(!result.accepted);
    CHECK(contains(result.failure, failure));
  }
}

TEST_CASE("Slips in control problems get their place and their cause", "[api]") {
  const std::vector<std::array<std::string, 3>> errors{
      {"min x, [1, 2]*[1, x, 3] >= 0", ":1:14:", "inner sizes"},
      {"min x, inv([1, 2; 2, 4]) >= x", ":1:8:", "singular"},
      {"min x, inv([1, 2, 3]) >= x", ":1:8:", "square"},
      {"min 1i*x", ":1:1:", "complex"},
      {"min eigmin([1, x; 2, 1])", ":1:5:", "not symmetric"},
      {"min eigmin([x, 1; 1, x])^2", ":1:1:", "serve only as"},
      {"min s + k, stable(s + k, s)", ":1:1:", "only in p"},
      {"max k, stable(s + k, 2)", ":1:8:", "name the variable"},
      {"let s = j*w; max 1/(s + 1)", ":1:9:", "write 1i"},
      {"min k\nA = [k, 1; 1, k]\nA > 0", ":2:1:", "let A = "},
      {"min x' + x^2", ":1:6:", "diff"},
      {"min norm(inv(x*eye(41)))", ":1:10:", "limit"},
  };
  for (const auto& error : errors) {
    const std::string message = error_of([&] { parse_expression_problem(error[0], "p.txt"); });
    INFO(message);
    CHECK(message.starts_with("p.txt" + error[1]));
    CHECK(contains(message, error[2]));
  }
}

TEST_CASE("Control problems built in C++ are those of the text", "[api]") {
  const Expression w = Expression::variable();
  const ComplexExpression s = ComplexExpression::i() * w;
  const ComplexMatrix a({{0, 1}, {-4, -0.5}});
  const auto gain = ExpressionProblem::maximize(norm(adjoint(a) * inv(s * eye(2) - a))).subject_to(w >= 0);
  const Solution solution = solve(gain);
  CHECK(check_text(gain.to_string(), solution.proof.to_json()).accepted);
  CHECK(solution.lower ==
        solved_and_checked("let A = [0, 1; -4, -0.5]; max norm(A'*inv(1i*w*eye(2) - A)), w >= 0").lower);
  CHECK(solve(ExpressionProblem::maximize(w).subject_to(stable({0, 1, 3, 3, 1 + w}))).points == std::vector{8.0});
}

TEST_CASE("A frequency response is drawn on decades", "[api]") {
  const ExpressionProblem problem = parse_expression_problem("let s = 1i*w; max abs(1/(s^2 + 0.002s + 1)), w >= 0");
  const std::string svg = plot_solution(problem, solve(problem));
  CHECK(occurrences(svg, ">0.01<") == 2);
  CHECK(occurrences(svg, ">100<") == 2);
}

TEST_CASE("A state-space model has its transfer functions", "[api]") {
  const TransferMatrix model = transfer_matrix({{-2, -1}, {1, 0}}, {{1, 0}, {0, 0.5}}, {{1, 2}}, {{1, 0}});
  CHECK(same(model.denominator, pow(x() + 1, 2)));
  CHECK(same(model.numerators.at(0).at(0), pow(x(), 2) + 3 * x() + 3));
  CHECK(same(model.numerators.at(0).at(1), x() + 1.5));
  CHECK(same(transfer_matrix({}, {}, {{}}, {{3}}).numerators.at(0).at(0), 3));
  CHECK(contains(error_of([] { transfer_matrix({{1}}, {{1, 2}}, {{1}}, {{0}}); }), "B n by m"));
}

TEST_CASE("A steep matrix keeps its narrow feasible set", "[api]") {
  const std::string matrix =
      "let t = 1e6*(1 - x); let M = [2 + t, 1, 0, 0; 1, 4 - t, 1, 0; 0, 1, 2 + t, 1; 0, 0, 1, 5 + 2t]; ";
  check_optima({
      {matrix + "min (x - 1)^2, M >= 0", 0, {1}},
      {matrix + "min abs(x - 1), M > 0", 0, {1}},
      {matrix + "min cosh(x - 1), M >= 0", 1, {1}},
      {matrix + "max eigmin(M)", 1.538224045582166, {0.9999989252542707}},
  });
  CHECK(solved_and_checked(matrix + "min (x - 1)^2, M >= 0").effort.fallbacks == 0);
}

}  // namespace atomopt::test
