// Peak gains of state-space models from text, against closed forms and against the same text as a formula.
#include <fmt/format.h>

#include <numbers>

#include "model/systems/response.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

template <class Entry>
std::string matrix_line(const char* name, int rows, int columns, Entry entry) {
  std::string text = fmt::format("{} = [", name);
  for (int k = 0; k < rows * columns; ++k)
    text += fmt::format("{}{}", k == 0 ? "" : k % columns == 0 ? "; " : ", ", entry(k / columns, k % columns));
  return text + "]\n";
}

/// Each state follows the one before, so that G = (s - pole)^-states.
std::string lag_chain(int states, double pole) {
  return matrix_line("A", states, states, [&](int i, int j) { return i == j       ? pole
                                                                     : i == j + 1 ? 1
                                                                                  : 0; }) +
         matrix_line("B", states, 1, [](int i, int) { return int{i == 0}; }) +
         matrix_line("C", 1, states, [&](int, int j) { return int{j == states - 1}; }) +
         fmt::format("let G(s) = C*inv(s*eye({}) - A)*B\n", states);
}

Solution solved_by_storage(const std::string& text) {
  Solution solution = solve(parse_expression_problem(text));
  INFO(text.substr(text.rfind("max")) << ": " << solution.reason);
  REQUIRE(solution.route == "storage");
  CHECK(check_text(text, solution.proof.to_json()).status == to_string(solution.status));
  CHECK(solution.estimated_points == (solution.status == Status::optimal));
  return solution;
}

Solution peak_is(const std::string& text, double value, const std::vector<double>& points) {
  Solution solution = solved_by_storage(text);
  INFO(text.substr(text.rfind("max")) << ": " << to_json(solution));
  CHECK(near(solution.value, value, 1e-12 * value));
  CHECK(solution.rational_upper.value() - solution.rational_lower.value() <= exact(1e-9 * value + 1e-59));
  CHECK(std::ranges::equal(solution.points, points, [](double got, double wanted) { return near(got, wanted, 1e-9); }));
  return solution;
}

}  // namespace

TEST_CASE("A model too large for a formula has its peak on any band", "[api]") {
  const std::string lags = lag_chain(44, -1);
  peak_is(lags + "max abs(G(1i*w)), w >= 0", 1, {0});
  peak_is(lags + "max abs(G(1i*w)), w >= 1/4", std::pow(17.0 / 16, -22), {0.25});
  CHECK(!peak_is(lags + "max abs(G(1i*w)), -2 < w < -1/4", std::pow(17.0 / 16, -22), {-0.25}).attained);
  peak_is(lags + "max 3*norm(G(2i*pi*f)/2), 1/32 <= f <= 1",
          1.5 * std::pow(1 + std::pow(std::numbers::pi / 16, 2), -22), {1.0 / 32});
  CHECK(peak_is(lags + "max abs(1 + 0*G(1i*w)), w >= 0", 1, {0}).optimal_intervals.size() == 1);
  peak_is(lag_chain(44, 0) + "max abs(G(1i*w)), w >= 1", 1, {1});
  CHECK(solved_by_storage(lag_chain(44, 0) + "max abs(G(1i*w)), -1 <= w <= 1").at == 0);
}

TEST_CASE("In discrete time a band folds, and a line repeats", "[api]") {
  using std::numbers::pi;
  const std::string lags = lag_chain(8, -0.5);
  peak_is(lags + "max abs(G(exp(1i*w))), 0 <= w <= pi", 256, {pi});
  peak_is(lags + "max abs(G(exp(1i*w))), 1e30 - 1 <= w <= 1e30", 256, {1e30});
  for (const double end : {3.141592653589793, 3.14159})
    peak_is(lags + fmt::format("max abs(G(exp(1i*w))), 1 <= w <= {}", end), std::pow(1.25 + std::cos(end), -4), {end});
  peak_is(lags + "max abs(G(exp(-1i*w))), -4 <= w <= 10", 256, {-pi, pi, 3 * pi});
  peak_is(lags + "max abs(G(exp(1i*w))), 3*pi/2 <= w <= 5*pi/2", std::pow(1.25, -4), {1.5 * pi, 2.5 * pi});
  peak_is(lags + "max abs(G(exp(2i*pi*f/8000))), 0 <= f <= 2000", std::pow(1.25, -4), {2000});
  CHECK(near(to_double(peak_is(lags + "max abs(G(exp(1i*w/2)))", 256, {2 * pi}).period.value()), 4 * pi, 1e-12));
  CHECK(near(to_double(solved_by_storage(lag_chain(8, -1) + "max abs(G(exp(1i*w))), 0 <= w <= pi").at.value()), pi,
             1e-12));
  peak_is(lag_chain(8, -1) + "max abs(G(exp(1i*w))), 0 <= w <= 2*pi/3", 1, {2 * pi / 3});
}

TEST_CASE("Matrices that are kept mean what they mean entry by entry", "[api]") {
  const std::string matrices =
      "A = [-1, 2, 0, 0; -2, -0.1, 1, 0; 0, 0, 0.3, 1/3; 1, 0, -1, -2]; B = [1, 0; 0, 1; 1, 1; 0, -1]; "
      "C = [1, 0, 1, 0; 0, 2, 0, 1]; D = [0, 1; 0.5, 0]; let s = 1i*w; let R = inv(s*eye(4) - A); max ";
  for (const char* gain : {"norm(C*R*B + D)", "norm(D - C*R*B)", "norm(B'*R*C'*D)", "norm(C*inv(A - eye(4)*s)*B + D)",
                           "norm(C*inv(1i*eye(4)*w/2 - 3*A')*B/5)", "norm(C*inv(2*s*eye(4) - A + B*D*C)*B + D)",
                           "norm(C*inv(-s*eye(4) - A)*B + eye(2))", "norm(C*R*B - C*inv(s*eye(4) - 2*A)*B)",
                           "norm((C*R*B + D)*([1, 2; 0, 1]*inv(s*eye(2) + [1, 1; 0, 2])))"}) {
    INFO(gain);
    const Solution kept = solved_by_storage(matrices + gain + ", 0 <= w <= 50");
    // A constraint that is no bound makes it a formula.
    const Solution formula = solve(parse_expression_problem(matrices + gain + ", 0 <= w, w^2 <= 2500"));
    CHECK(formula.route == "levels");
    CHECK(near(kept.value, formula.value, 1e-9 * formula.value));
    CHECK(near(kept.points.at(0), formula.points.at(0), 1e-8));
  }
  for (const char* other : {"norm(C*R*B) - w", "norm(C*R*B + C*inv(-s*eye(4) - A)*B)", "norm(s*C*R*B)", "-norm(C*R*B)",
                            "norm(C*inv((1 + s)*eye(4) - A)*B)", "norm(C*inv(s*A - eye(4))*B)", "norm((C*R*B)')",
                            "norm(C*inv(2*exp(s)*eye(4) - A)*B)", "norm(C*inv(s*w*eye(4) - A)*B)"}) {
    INFO(other);
    CHECK(parse_expression_problem(matrices + other + ", w >= 0").response() == nullptr);
  }
}

TEST_CASE("A model is written, plotted, judged stable and stopped without its formula", "[api]") {
  const ExpressionProblem problem = parse_expression_problem(lag_chain(50, -1) + "max abs(G(1i*w)), w >= 0");
  const Solution solution = solve(problem);
  CHECK(check(parse_expression_problem(problem.to_string()), solution.proof.to_json()).accepted);
  CHECK(contains(report(problem, solution), "is an estimate"));
  CHECK(contains(plot_solution(problem, solution), "maximizer"));
  CHECK(has_stable_model(problem) == true);
  for (const double pole : {0.0, 0.5})
    CHECK(has_stable_model(parse_expression_problem(lag_chain(8, pole) + "max abs(G(1i*w))")) == false);
  CHECK(has_stable_model(parse_expression_problem(lag_chain(8, 0.5) + "max abs(G(exp(1i*w)))")) == true);
  CHECK(!has_stable_model(parse_expression_problem("max -x^2")));
  // From 150 states on, the Hamiltonian's Schur form runs on a thread that a stop leaves behind.
  const ExpressionProblem large = parse_expression_problem(lag_chain(150, -1) + "max abs(G(1i*w)), w >= 0");
  int polls = 0;
  SolveOptions options;
  options.control.cancelled = [&] { return --polls == 0; };
  REQUIRE(solve(large, options).status == Status::optimal);
  const int all = -polls;
  for (const int stop : {1, all / 4, all / 2}) {
    polls = stop;
    CHECK(solve(large, options).stop_reason == StopReason::cancelled);
  }
}

TEST_CASE("Errors in a large model name their place and cause", "[api]") {
  const auto error_in = [](const std::string& text) { return error_of([&] { parse_expression_problem(text); }); };
  const std::string lags = lag_chain(210, -1);
  CHECK(contains(error_in(lags + "max norm(G(1i*w) + [1, 2])"), "5:"));
  CHECK(contains(error_in(lags + "max norm(B*inv(1i*w*eye(210) - A)*B)"),
                 "a 210 by 1 matrix cannot multiply a 210 by 210"));
  CHECK(contains(error_in(lags + "max norm(C*inv(1i*w*eye(209) - A)*B)"), "209 by 209 and 210 by 210"));
  CHECK(contains(error_in(lags + "max abs(G(1i*w)*G(1i*w)*G(1i*w))"), "limit of 500 states"));
  CHECK(contains(error_in(lags + "min abs(G(1i*w))"), "only the model of a peak gain"));
  CHECK(contains(error_in(lag_chain(41, -1) + "max abs(G(1i*w)), w == 1"), "over an interval"));
}

}  // namespace atomopt::test
