// Times library calls with Google Benchmark. Each argument is KIND:FILE, and each label is a JSON object with the
// answer and whatever the peers need. bench/compare.py drives it.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <atomopt/atomopt.hpp>
#include <filesystem>
#include <fstream>

#include "atomic/reduced_primal.hpp"
#include "check/checker.hpp"
#include "duals/cover/prover.hpp"
#include "duals/shor/lagrangian.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/polynomial/framed_series.hpp"
#include "text/json.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

std::string read(const std::string& path) {
  std::string text(std::filesystem::file_size(path), '\0');
  std::ifstream(path).read(text.data(), std::ssize(text));
  return text;
}

/// Runs the call for as long as the benchmark asks, and returns its last result.
template <class Call>
auto timed(benchmark::State& state, Call call) {
  decltype(call()) result{};
  while (state.KeepRunning()) result = call();
  return result;
}

json::Raw series_json(const Polynomial& polynomial) {
  json::Object object;
  object.add("text", polynomial.to_string());
  if (framed_series(polynomial) != nullptr) return object.raw();
  std::vector<double> coefficients;
  for (int k = 0; k <= polynomial.degree(); ++k) coefficients.push_back(to_double(polynomial.coefficient(k)));
  return object.add("chebyshev", polynomial.basis() == Basis::chebyshev).add("coefficients", coefficients).raw();
}

json::Object time_solve(benchmark::State& state, const std::string& path) {
  const Problem problem = parse_problem(read(path));
  std::array<double, 3> stages{};
  const Solution solution = timed(state, [&] {
    Solution found = solve(problem);
    stages = {stages[0] + found.effort.search_seconds, stages[1] + found.effort.proof_seconds,
              stages[2] + found.effort.check_seconds};
    return found;
  });
  const json::Raw constraints = json::list(problem.constraints(), [](const Constraint& constraint) {
    // PARI/GP gets an equality as a vector of one entry.
    const bool is_equality = constraint.relation == Relation::zero;
    if (constraint.matrix.size() == 1 && !is_equality) return series_json(constraint.matrix(0, 0));
    const std::string text = matrix_text(constraint.matrix, {});
    return json::Object().add("text", is_equality ? "[" + text + "]" : text).raw();
  });
  json::Object label;
  label.add("status", to_string(solution.status))
      .add("value",
           to_decimal(problem.sense() == Sense::maximize ? -solution.rational_value : solution.rational_value));
  label.add("stages", std::vector(stages.begin(), stages.end()))
      .add("pieces", solution.effort.dual_pieces + solution.effort.exact_pieces);
  label.add("bits", solution.effort.precision_bits).add("searches", solution.effort.atom_searches);
  return label.add("objective", series_json(problem.minimand())).add("constraints", constraints);
}

json::Object time_functions(benchmark::State& state, const std::string& path) {
  const ExpressionProblem problem = parse_expression_problem(read(path));
  const Solution solution = timed(state, [&] { return solve(problem); });
  json::Object label;
  label.add("status", to_string(solution.status)).add("value", to_decimal(solution.rational_value));
  return label.add("pieces", solution.effort.dual_pieces + solution.effort.exact_pieces);
}

/// The cover and its check, with the atoms moved by Ceres or left at the best sample.
json::Object time_cover(benchmark::State& state, const std::string& path, ReducedPrimal::Motion motion) {
  const Problem problem = parse_problem(read(path));
  const Cover outcome = timed(state, [&] {
    Effort effort;
    Watch watch;
    ReducedPrimal primal(effort, motion);
    Cover found = Prover(problem, SolveOptions().tolerance, primal, watch).run(Stages::all).value();
    verify(problem, found.proof, watch);
    return found;
  });
  json::Object label;
  label.add("value", outcome.proof.optimum ? std::optional(outcome.proof.optimum->upper) : std::nullopt);
  return label.add("pieces", count(std::get<std::vector<Piece>>(outcome.proof.argument)));
}

json::Object time_moments(benchmark::State& state, const std::string& path) {
  const Problem problem = parse_problem(read(path));
  const Solution solution = timed(state, [&] { return solve(problem, {.method = Method::moments}); });
  const MomentSteps steps = solution.moments.value_or(MomentSteps());
  const bool found_all = std::ranges::none_of(steps.candidates, [](const MomentCandidate& candidate) {
    return candidate.verdict == Verdict::global && candidate.weight == 0;
  });
  json::Object label;
  label.add("value", problem.sense() == Sense::maximize ? -solution.rational_value : solution.rational_value);
  return label.add("closed", steps.closed).add("found_all", found_all && !steps.candidates.empty());
}

json::Object time_parse(benchmark::State& state, const std::string& path) {
  const std::string text = read(path);
  return json::Object().add("value", timed(state, [&] { return parse_problem(text).objective().degree(); }));
}

/// Includes reading the file, as CSDP's time does.
json::Object time_sdp(benchmark::State& state, const std::string& path) {
  const SdpSolution solution = timed(state, [&] { return solve_sdp(parse_sdpa(read(path))); });
  return json::Object().add("status", to_string(solution.status)).add("value", solution.value);
}

/// Includes the exact proof and the search for a point. Writes the same semidefinite program beside the file.
json::Object time_bound(benchmark::State& state, const std::string& path, Redundant redundant) {
  const MultivariateProblem problem = parse_multivariate_problem(read(path));
  const BoundResult result = timed(state, [&] { return bound(problem, {redundant}); });
  const VariableFrames frames(problem);
  Plan plan = plan_squares(problem, frames, single_clique(frames.variables()), 1, Localizers::as_given).value();
  plan.add(own_constraints(problem));
  if (redundant == Redundant::products)
    plan.add(pair_products(problem, 2, BoundOptions().max_multipliers).value_or(Consequences()));
  Lagrangian lagrangian(problem, frames, problem.minimand(), plan);
  Watch watch;
  lagrangian.solve(false, watch);
  std::ofstream(path + ".dat-s") << to_sdpa(inequality_program(lagrangian.blocks()));
  // The program leaves out the value at the center of the box.
  const double offset = to_double(frames.centered(problem.objective()).coefficient({}));
  return json::Object()
      .add("status", result.proven ? "proven" : "unproven")
      .add("value", result.bound.value_or(NAN) - offset);
}

/// Euclid's algorithm on rational coefficients: what a gcd would cost without FLINT.
int euclid_gcd_degree(const Polynomial& first, const Polynomial& second) {
  std::array<std::vector<Rational>, 2> pair;
  for (int k = 0; k <= first.degree(); ++k) pair[0].push_back(first.coefficient(k));
  for (int k = 0; k <= second.degree(); ++k) pair[1].push_back(second.coefficient(k));
  for (auto& [rest, divisor] = pair; !divisor.empty(); std::swap(rest, divisor)) {
    for (Rational& coefficient : divisor) coefficient /= divisor.back();
    while (!rest.empty() && (rest.size() >= divisor.size() || rest.back() == 0)) {
      for (int k = 2; rest.back() != 0 && k <= count(divisor); ++k)
        rest[rest.size() - k] -= rest.back() * divisor[divisor.size() - k];
      rest.pop_back();
    }
  }
  return count(pair[0]) - 1;
}

json::Object time_gcd(benchmark::State& state, const std::string& path, bool with_flint) {
  const Polynomial polynomial = parse_problem(read(path)).objective().in_basis(Basis::monomial);
  const Polynomial slope = polynomial.derivative();
  return json::Object().add("value", timed(state, [&] {
                              return with_flint ? gcd(polynomial, slope).degree()
                                                : euclid_gcd_degree(polynomial, slope);
                            }));
}

json::Object time_task(benchmark::State& state, const std::string& kind, const std::string& path) {
  if (kind == "solve") return time_solve(state, path);
  if (kind == "functions") return time_functions(state, path);
  if (kind == "cover") return time_cover(state, path, ReducedPrimal::Motion::ceres);
  if (kind == "unmoved") return time_cover(state, path, ReducedPrimal::Motion::none);
  if (kind == "moments") return time_moments(state, path);
  if (kind == "parse") return time_parse(state, path);
  if (kind == "sdp") return time_sdp(state, path);
  if (kind == "gcd" || kind == "euclid") return time_gcd(state, path, kind == "gcd");
  if (kind == "plain" || kind == "products")
    return time_bound(state, path, kind == "plain" ? Redundant::none : Redundant::products);
  throw InputError("unknown kind of task: " + kind);
}

}  // namespace
}  // namespace atomopt

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  for (const std::string& task : std::vector<std::string>(argv + 1, argv + argc)) {
    benchmark::RegisterBenchmark(task.c_str(), [task](benchmark::State& state) {
      const std::size_t colon = task.find(':');
      state.SetLabel(atomopt::time_task(state, task.substr(0, colon), task.substr(colon + 1)).raw().text);
    })->Unit(benchmark::kMillisecond);
  }
  benchmark::RunSpecifiedBenchmarks();
}
