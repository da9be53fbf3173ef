#include "api/solution.hpp"

#include "duals/cover/prover.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/miscalculation.hpp"
#include "provers/route.hpp"

namespace atomopt {
namespace {

void set_interval(Solution& solution, const Interval& bounds, Sense sense, const Rational& tolerance) {
  Interval interval = bounds.in_sense(sense);
  solution.lower = interval.lower_text(digits_for_tolerance(tolerance));
  solution.upper = interval.upper_text(digits_for_tolerance(tolerance));
  solution.rational_lower = std::move(interval.lower);
  solution.rational_upper = std::move(interval.upper);
}

void count_pieces(Effort& effort, const Proof::Content& content) {
  if (const auto* whole = std::get_if<PiecewiseProof>(&content.proof)) {
    for (const Proof& part : whole->parts) count_pieces(effort, part.content());
  } else if (const auto* proof = std::get_if<UnivariateProof>(&content.proof)) {
    const auto* pieces = std::get_if<std::vector<Piece>>(&proof->argument);
    for (const Piece& piece : pieces != nullptr ? std::span(*pieces) : std::span<const Piece>()) {
      if (!std::holds_alternative<RayPiece>(piece))
        ++(std::holds_alternative<SignPiece>(piece) ? effort.exact_pieces : effort.dual_pieces);
    }
  } else if (const auto* storage = std::get_if<ResponseProof>(&content.proof)) {
    effort.dual_pieces += int{storage->status == Status::optimal};
    effort.precision_bits = static_cast<int>(storage->bits);
  } else if (const auto* signs = std::get_if<SignsArgument>(&std::get<ExpressionProof>(content.proof).argument)) {
    effort.exact_pieces += count(signs->pieces);
  } else {
    for (const EnclosedPiece& piece :
         std::get<EnclosuresArgument>(std::get<ExpressionProof>(content.proof).argument).pieces) {
      effort.dual_pieces += int{piece.segment.ray() == 0};
      effort.precision_bits = std::max(effort.precision_bits, static_cast<int>(piece.segment.accuracy.bits));
    }
  }
}

void fill(Solution& solution, Outcome outcome, Sense sense, const Rational& tolerance) {
  const Claim claim = outcome.claim();
  Minimizers& where = outcome.where;
  solution.status = claim.status;
  solution.route = outcome.route;
  solution.period = std::move(where.period);
  solution.at_infinity = std::move(where.directions);
  set_interval(solution, claim.bounds, sense, tolerance);
  count_pieces(solution.effort, outcome.content);
  solution.proof = Proof(std::make_shared<Proof::Content>(std::move(outcome.content)));
  if (claim.status == Status::unbounded && !where.points.empty()) solution.at = where.points.front();
  if (claim.status != Status::optimal) return;
  solution.rational_value = sense == Sense::maximize ? -outcome.value : std::move(outcome.value);
  solution.value = to_double(solution.rational_value);
  for (const Rational& point : where.points) solution.points.push_back(to_double(point));
  solution.rational_points = std::move(where.points);
  solution.attained = where.attained;
  solution.optimal_intervals = std::move(where.intervals);
  solution.estimated_points = where.is_estimate;
  solution.more_points = where.has_more;
  solution.isolated_matrix_point = where.has_isolated_matrix_point;
}

}  // namespace

Stopped cause_of_failure() {
  try {
    throw;
  } catch (const Stopped& stopped) {
    return stopped;
  } catch (const Rejected& rejected) {
    return {StopReason::proof_rejected, std::string("the checker rejected the proof: ") + rejected.what()};
  } catch (const Miscalculation& fault) {
    return {StopReason::proof_rejected, fault.what()};
  } catch (const InputError& past_a_limit) {
    return {StopReason::size_limit, past_a_limit.what()};
  }
}

Solution solution_from(const std::function<Outcome(Request&, Solution&)>& prove, Sense sense,
                       const SolveOptions& options, Watch& watch) {
  Solution solution;
  Request request{options.tolerance, solution.effort, watch};
  if (options.interim) {
    request.interim = [&](const Interval& bounds) {
      Solution so_far;
      set_interval(so_far, bounds, sense, options.tolerance);
      options.interim(so_far);
      StandardArithmetic::resume();
    };
  }
  const double start = watch.seconds();
  try {
    const Watch::Scope scope(watch);
    fill(solution, prove(request, solution), sense, options.tolerance);
  } catch (...) {
    Stopped cause = cause_of_failure();
    solution.stop_reason = cause.reason;
    solution.reason = std::move(cause.message);
    if (cause.reason != StopReason::proof_rejected) set_interval(solution, request.so_far, sense, options.tolerance);
  }
  Effort& effort = solution.effort;
  effort.proof_seconds = watch.seconds() - start - effort.search_seconds - effort.check_seconds;
  return solution;
}

Solution solve_by_route(const Problem& problem, const SolveOptions& options, Watch& watch) {
  return solution_from([&](Request& request, Solution&) { return prove(problem, request); }, problem.sense(), options,
                       watch);
}

Solution solve_by_route(const ExpressionProblem& problem, const SolveOptions& options, Watch& watch) {
  return solution_from([&](Request& request, Solution&) { return prove(problem, request); }, problem.sense(), options,
                       watch);
}

void require_tolerance(const Rational& tolerance) {
  if (tolerance <= 0) throw InputError("the tolerance must be positive, such as 1e-9");
  if (binary_exponent(tolerance) < -332'200) throw InputError("the tolerance is past the limit of 1e-100000");
}

}  // namespace atomopt
