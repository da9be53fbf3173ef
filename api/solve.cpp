// solve: by the route, or with an identity in squares as the proof.
#include <fmt/format.h>
#include "api/moments_method.hpp"
#include "api/solution.hpp"
#include "duals/cover/prover.hpp"
#include "duals/squares/sum_of_squares.hpp"
#include "model/problem/multivariate.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/miscalculation.hpp"
#include "provers/placing.hpp"
#include "provers/route.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

/// One square to a line.
std::string identity_text(const Problem& problem, const std::vector<WeightedSquare>& squares, const Rational* lower) {
  const std::string name = variable_name(problem);
  std::string text = (lower != nullptr ? problem.minimand() - *lower : Polynomial(-1)).to_string(name) + " =";
  for (const WeightedSquare& square : squares) {
    text += fmt::format("\n  {} {} * ", &square == &squares.front() ? ' ' : '+', to_exact_text(square.weight));
    const std::string constraint =
        square.constraint == no_constraint ? "" : matrix_text(problem.constraints()[square.constraint].matrix, {name});
    if (square.vector.size() == 1) {
      text += fmt::format("({})^2", square.vector[0].to_string(name)) +
              (constraint.empty() ? "" : " * (" + constraint + ")");
      continue;
    }
    std::string vector;
    for (const Polynomial& entry : square.vector) vector += (vector.empty() ? "" : "; ") + entry.to_string(name);
    text += fmt::format("v' * {} * v, where v = [{}]", constraint, vector);
  }
  return text;
}

/// Nearly every identity has one of the first degrees, which get about a minute. The others share a few seconds.
constexpr int likely_extra_degrees = 3;
constexpr double likely_degrees_work = 2e11;
constexpr double further_degrees_work = 1e10;

std::optional<Squares> find_squares_at_any_degree(const Problem& problem, const Rational* lower,
                                                  const Rational& tolerance, Watch& watch) {
  const int last_likely = highest_degree(problem) + likely_extra_degrees;
  WorkBudget budget{likely_degrees_work};
  if (std::optional<Squares> squares = find_squares(problem, lower, tolerance, {last_likely, 1, budget}, watch))
    return squares;
  budget.left = further_degrees_work;
  return find_squares(problem, lower, tolerance, {{}, last_likely + 1, budget}, watch);
}

void check_identity(const Problem& problem, const UnivariateProof& identity, Request& request) {
  request.check(claim_of({identity}), [&] { verify(problem, identity, request.watch); });
}

/// The claim of a cover, with squares in place of its pieces.
std::optional<UnivariateProof> restated(const Problem& problem, UnivariateProof proof, Request& request) {
  if (proof.optimum && problem.objective().degree() > 0)
    leave_room_for_rounding(*proof.optimum, request.tolerance, digits_for_tolerance(request.tolerance));
  std::optional<Squares> squares = find_squares_at_any_degree(problem, proof.optimum ? &proof.optimum->lower : nullptr,
                                                              request.tolerance, request.watch);
  if (!squares) return std::nullopt;
  proof.argument = std::move(*squares);
  check_identity(problem, proof, request);
  return proof;
}

/// An identity proves the value, but of several tied minimizers the atoms may find only some. So the cover lists them.
Solution solve_with_identity(const Problem& problem, const SolveOptions& options, Watch& watch) {
  MomentSteps steps;
  std::optional<MomentsMethod> method;
  const auto find = [&](Request& request, Solution& solution) {
    if (options.method == Method::moments) method.emplace(problem, options.tolerance, steps, watch);
    std::optional<UnivariateProof> identity = method ? method->prove() : std::nullopt;
    if (identity) check_identity(problem, *identity, request);
    steps.closed = identity.has_value();
    request.first = "cover";
    request.may_reshape = false;
    Outcome outcome = prove(problem, request);
    if (!identity && options.proof_form == ProofForm::sos && outcome.claim().status != Status::unbounded)
      identity = restated(problem, std::get<UnivariateProof>(outcome.content.proof), request);
    if (!identity) return outcome;
    solution.identity = identity_text(problem, std::get<Squares>(identity->argument),
                                      identity->optimum ? &identity->optimum->lower : nullptr);
    outcome.content.proof = std::move(*identity);
    outcome.route = steps.closed ? "moments" : "squares";
    // An identity shows no point to be worse than the bound.
    if (const std::optional<Rational> upper = outcome.claim().bounds.upper)
      add_places(
          outcome, {*upper, {Extent()}, {Extent()}}, [&] { return as_expressions(problem); }, find_chart, request);
    return outcome;
  };
  Solution solution = solution_from(find, problem.sense(), options, watch);
  const bool is_decided = solution.status != Status::undecided;
  if (is_decided && solution.identity.empty() && options.proof_form == ProofForm::sos &&
      solution.status != Status::unbounded) {
    solution.status = Status::undecided;
    solution.proof = {};
    solution.stop_reason = StopReason::no_identity;
    solution.reason = "no identity in squares was found within the size limit; the cover form proves the answer";
  } else if (is_decided && method && !steps.closed) {
    solution.stop_reason = StopReason::no_identity;
    solution.reason = method->failure() + ", so the cover gave the answer";
  }
  try {
    const Watch::Scope scope(watch);
    if (is_decided && method) method->judge_candidates(solution);
  } catch (const Stopped& stopped) {
    solution.stop_reason = stopped.reason;
    solution.reason = stopped.message;
  }
  if (method) solution.moments = std::move(steps);
  return solution;
}

bool wants_identity(const SolveOptions& options) {
  return options.method != Method::cover || options.proof_form != ProofForm::cover;
}

}  // namespace

Solution solve(const Problem& problem, const SolveOptions& options) {
  const StandardArithmetic arithmetic;
  require_tolerance(options.tolerance);
  Watch watch(options.control);
  return wants_identity(options) ? solve_with_identity(problem, options, watch)
                                 : solve_by_route(problem, options, watch);
}

Solution solve(const ExpressionProblem& problem, const SolveOptions& options) {
  const StandardArithmetic arithmetic;
  require_tolerance(options.tolerance);
  Watch watch(options.control);
  if (!wants_identity(options)) return solve_by_route(problem, options, watch);
  if (const std::optional<Problem> polynomial = problem.polynomial())
    return solve_with_identity(*polynomial, options, watch);
  throw InputError(options.method == Method::moments
                       ? "the method 'moments' needs polynomials; the default method takes this problem"
                       : "a proof in squares needs polynomials; the default form of proof takes this problem");
}

}  // namespace atomopt
