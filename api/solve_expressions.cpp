// solve for problems that are not polynomial.
#include "api/solve.hpp"
#include "atomic/reduced_primal.hpp"
#include "model/expression/pieces.hpp"
#include "model/support/arithmetic.hpp"
#include "model/systems/spectral.hpp"
#include "provers/as_written.hpp"
#include "provers/expression_prover.hpp"
#include "provers/levels/level_prover.hpp"

namespace atomopt {
namespace {

void count_effort(Effort& effort, const ExpressionProof& proof) {
  if (const auto* signs = std::get_if<SignsArgument>(&proof.argument)) {
    effort.exact_pieces = count(signs->pieces);
    return;
  }
  for (const EnclosedPiece& piece : std::get<EnclosuresArgument>(proof.argument).pieces) {
    effort.dual_pieces += int{piece.segment.ray() == 0};
    effort.precision_bits = std::max(effort.precision_bits, static_cast<int>(piece.segment.accuracy.bits));
  }
}

void conclude_with(Solution& solution, ExpressionOutcome outcome, Sense sense) {
  Minimizers& where = outcome.where;
  solution.status = Status::infeasible;
  solution.at_infinity = std::move(where.directions);
  if (outcome.proof.claim == ExpressionProof::Claim::unbounded) {
    solution.status = Status::unbounded;
    if (!where.points.empty()) solution.at = where.points.front();
  } else if (outcome.proof.claim == ExpressionProof::Claim::optimal) {
    solution.status = Status::optimal;
    solution.rational_value = sense == Sense::maximize ? -outcome.value : outcome.value;
    solution.value = to_double(solution.rational_value);
    for (const Rational& point : where.points) solution.points.push_back(to_double(point));
    solution.rational_points = std::move(where.points);
    solution.attained = where.attained;
    solution.more_points = where.has_more;
    solution.optimal_intervals = std::move(where.intervals);
  }
  count_effort(solution.effort, outcome.proof);
  solution.proof = Proof(std::make_shared<Proof::Content>(Proof::Content{std::move(outcome.proof)}));
}

}  // namespace

Solution solve_as_expressions(const ExpressionProblem& problem, const SolveOptions& options, Watch& watch,
                              Powers powers, Agreement* others) {
  const Rational& tolerance = options.tolerance;
  Solution solution;
  Interval proven;
  noting_stops(solution, watch, [&] {
    const Watch::Listener listener(watch, [&] { report_interim(options, proven, problem.sense()); });
    const double start = watch.seconds();
    std::optional<ScalarProblem> scalar;
    if (!has_spectral_objective(problem)) scalar.emplace(problem, watch, powers);
    ReducedPrimal primal(solution.effort);
    const auto prove = powers == Powers::kept ? prove_as_written : prove_expressions;
    ExpressionOutcome outcome = scalar ? prove(*scalar, tolerance, primal, proven, watch)
                                       : prove_by_levels(problem, tolerance, primal, proven, watch);
    const double proved_at = watch.seconds();
    solution.effort.proof_seconds = proved_at - start - solution.effort.search_seconds;
    proven = {};
    if (others != nullptr) others->note(outcome.proof);
    watch.enter("checking the proof");
    scalar ? verify(*scalar, outcome.proof, watch) : verify(problem, outcome.proof, watch);
    solution.effort.check_seconds = watch.seconds() - proved_at;
    if (outcome.proof.claim == ExpressionProof::Claim::optimal) proven = {outcome.proof.lower, outcome.proof.upper};
    conclude_with(solution, std::move(outcome), problem.sense());
  });
  if (solution.stop_reason == StopReason::proof_rejected) proven = {};
  set_interval(solution, proven, problem.sense(), tolerance);
  return solution;
}

Solution solve(const ExpressionProblem& problem, const SolveOptions& options, Watch& watch) {
  if (const std::optional<Problem> polynomial = problem.polynomial()) return solve(*polynomial, options, watch);
  if (options.method == Method::moments)
    throw InputError("the method 'moments' needs polynomials; the default method takes this problem");
  if (options.proof_form == ProofForm::sos)
    throw InputError("a proof in squares needs polynomials; the default form of proof takes this problem");
  return pieces_of(problem) != nullptr ? solve_by_pieces(problem, options.tolerance, watch)
                                       : solve_as_expressions(problem, options, watch);
}

Solution solve(const ExpressionProblem& problem, const SolveOptions& options) {
  const StandardArithmetic arithmetic;
  require_tolerance(options.tolerance);
  Watch watch(options.control);
  return solve(problem, options, watch);
}

}  // namespace atomopt
