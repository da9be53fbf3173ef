// Pairs the atoms with the duals, and lets nothing through that the checker has not accepted.
#include "api/solve.hpp"

#include <algorithm>
#include <array>

#include "api/moments_method.hpp"
#include "api/report/identity.hpp"
#include "atomic/reduced_primal.hpp"
#include "check/checker.hpp"
#include "check/signs.hpp"
#include "duals/cover/feasible_point.hpp"
#include "duals/cover/minimizers.hpp"
#include "duals/cover/prover.hpp"
#include "duals/squares/sum_of_squares.hpp"
#include "model/problem/multivariate.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/support/arithmetic.hpp"
#include "provers/as_written.hpp"

namespace atomopt {
namespace {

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

class Solver {
 public:
  Solver(const Problem& problem, const SolveOptions& options, Agreement& agreement, Watch& watch)
      : problem_(problem),
        options_(options),
        tolerance_(options.tolerance),
        digits_(digits_for_tolerance(tolerance_)),
        agreement_(agreement),
        watch_(watch),
        primal_(solution_.effort) {}

  /// By the cover alone, whose proof may name a reshaping.
  Solution run(Stages stages) {
    noting_stops(solution_, watch_, [&] {
      reshaping_ = Reshaping::suited_to(problem_);
      conclude(cover(stages));
    });
    return std::move(solution_);
  }

  /// With an identity in squares as the proof, if one is found.
  Solution run(Method method, ProofForm form) {
    noting_stops(solution_, watch_, [&] { method == Method::moments ? run_moments(form) : run_squares(); });
    return std::move(solution_);
  }

 private:
  void run_squares() {
    UnivariateProof proof = cover();
    if (restate_as_identity(proof)) conclude(std::move(proof));
  }

  void run_moments(ProofForm form) {
    MomentsMethod method(problem_, tolerance_, solution_.moments.emplace(), watch_);
    std::optional<UnivariateProof> identity = method.prove();
    if (identity) {
      agreement_.note(*identity);
      verify_timed(*identity);
    }
    // An identity proves the value, but of several tied minimizers the atoms may have found only some.
    UnivariateProof pieces = cover();
    if (identity) {
      solution_.moments->closed = true;
      describe_identity(*identity);
      conclude(std::move(*identity));
    } else if (form == ProofForm::cover || restate_as_identity(pieces)) {
      conclude(std::move(pieces));
      stop(StopReason::no_identity, method.failure() + ", so the cover gave the answer");
    }
    method.judge_candidates(solution_);
  }

  /// Checked, and with the interval and the points filled in.
  UnivariateProof cover(Stages first = Stages::all) {
    Outcome outcome = with_exact_fallback([&](Stages stages) { return prove_reshaped(stages); },
                                          [&](const UnivariateProof& proof) { verify_timed(proof); }, agreement_,
                                          solution_.effort.fallbacks, first);
    count_pieces(outcome);
    describe(outcome);
    return std::move(outcome.proof);
  }

  void conclude(UnivariateProof proof) {
    solution_.status = proof.optimum ? Status::optimal : Status::infeasible;
    if (proof.unbounded_direction != 0) {
      solution_.status = Status::unbounded;
      solution_.at_infinity = {proof.unbounded_direction};
    }
    solution_.proof = Proof(std::make_shared<Proof::Content>(Proof::Content{std::move(proof)}));
  }

  void stop(StopReason reason, std::string message) {
    solution_.stop_reason = reason;
    solution_.reason = std::move(message);
  }

  void set_interval(const std::optional<Rational>& lower, const std::optional<Rational>& upper) {
    atomopt::set_interval(solution_, {lower, upper}, problem_.sense(), tolerance_);
  }

  Outcome prove_reshaped(Stages stages) {
    const double start = watch_.seconds();
    std::optional<Problem> reshaped;
    const Problem& problem =
        reshaping_.changes_nothing() ? problem_ : reshaped.emplace(reshaping_.applied_to(problem_));
    Outcome outcome = problem.objective().degree() < 1 ? prove_constant(problem, stages) : prove(problem, stages);
    outcome.proof.reshaping = reshaping_;
    solution_.effort.proof_seconds = watch_.seconds() - start - solution_.effort.search_seconds;
    return outcome;
  }

  Outcome prove(const Problem& problem, Stages stages) {
    Prover prover(problem, tolerance_, primal_, watch_);
    const Watch::Listener listener(watch_, [&] {
      if (options_.interim)
        report_interim(options_, {prover.lower_bound(), prover.findings().ceiling}, problem.sense());
    });
    try {
      if (!reshaping_.frame) return prover.run(stages);
      Outcome outcome = prover.run(stages, reshaping_.frame->to_t(0));
      for (Candidate& minimizer : outcome.minimizers) move_to_x(minimizer, problem, *reshaping_.frame, watch_);
      return outcome;
    } catch (const Stopped&) {
      set_interval(prover.lower_bound(), prover.findings().ceiling);
      throw;
    }
  }

  /// Any feasible point is optimal, so look for the one nearest to 0.
  Outcome prove_constant(const Problem& problem, Stages stages) {
    const Problem nearest = with_minimand(problem, pow(Polynomial::variable(), 2) + 1);
    Outcome outcome = Prover(nearest, SolveOptions().tolerance, primal_, watch_).run(stages);
    if (!outcome.proof.optimum) return outcome;
    Bracket witness = outcome.proof.optimum->witness;
    const Candidate& closest = outcome.minimizers.front();
    const Rational point =
        closest.attained ? closest.position : feasible_decimal_near(problem, closest.position, {}, 1, watch_);
    const Rational value = problem_.minimand().coefficient(0);
    const Rational lower = round_to_digits(value, digits_, Rounding::down);
    return {{Optimum{lower, round_to_digits(value, digits_, Rounding::up), std::move(witness)}},
            {{point, value, value}},
            outcome.bits};
  }

  void count_pieces(const Outcome& outcome) {
    solution_.effort.precision_bits = static_cast<int>(outcome.bits);
    for (const Piece& piece : std::get<std::vector<Piece>>(outcome.proof.argument)) {
      if (std::holds_alternative<TaylorPiece>(piece) || std::holds_alternative<GridPiece>(piece))
        ++solution_.effort.dual_pieces;
      if (std::holds_alternative<SignPiece>(piece)) ++solution_.effort.exact_pieces;
    }
  }

  void verify_timed(const UnivariateProof& proof) {
    const double start = watch_.seconds();
    if (options_.interim && proof.optimum)
      report_interim(options_, {proof.optimum->lower, proof.optimum->upper}, problem_.sense());
    try {
      watch_.enter("checking the proof");
      verify(problem_, proof, watch_);
    } catch (const Stopped&) {
      // The pieces were closed with the checker's own enclosures, and the squares in exact arithmetic.
      if (proof.optimum) set_interval(proof.optimum->lower, proof.optimum->upper);
      throw;
    }
    solution_.effort.check_seconds += watch_.seconds() - start;
  }

  void describe(const Outcome& outcome) {
    if (!outcome.proof.optimum) return;
    set_interval(outcome.proof.optimum->lower, outcome.proof.optimum->upper);
    const Candidate& best = *std::ranges::min_element(outcome.minimizers, {}, &Candidate::upper);
    // The value at the point is usually right to the last digit of a double. At high degrees it costs too much.
    constexpr int most_evaluated_degree = 200;
    const Rational value = problem_.objective().degree() <= most_evaluated_degree
                               ? std::clamp(problem_.minimand()(best.position), best.lower, best.upper)
                               : (best.lower + best.upper) / 2;
    solution_.rational_value = problem_.sense() == Sense::maximize ? -value : value;
    solution_.value = to_double(solution_.rational_value);
    for (const Candidate& minimizer : outcome.minimizers) {
      solution_.rational_points.push_back(minimizer.position);
      solution_.points.push_back(to_double(minimizer.position));
      solution_.attained = solution_.attained || minimizer.attained;
      solution_.isolated_matrix_point = solution_.isolated_matrix_point || minimizer.isolated_matrix_point;
    }
  }

  bool restate_as_identity(UnivariateProof& proof) {
    if (proof.unbounded_direction != 0) return true;
    if (proof.optimum && problem_.objective().degree() > 0)
      leave_room_for_rounding(*proof.optimum, tolerance_, digits_);
    const Rational* lower = proof.optimum ? &proof.optimum->lower : nullptr;
    std::optional<Squares> squares = find_squares_at_any_degree(problem_, lower, tolerance_, watch_);
    if (!squares) {
      stop(StopReason::no_identity,
           "no identity in squares was found within the size limit; the cover form proves the answer");
      return false;
    }
    proof.argument = std::move(*squares);
    verify_timed(proof);
    describe_identity(proof);
    return true;
  }

  void describe_identity(const UnivariateProof& proof) {
    const Rational* lower = proof.optimum ? &proof.optimum->lower : nullptr;
    solution_.identity = identity_text(problem_, std::get<Squares>(proof.argument), lower);
    if (proof.optimum) set_interval(proof.optimum->lower, proof.optimum->upper);
  }

  const Problem& problem_;
  const SolveOptions& options_;
  const Rational& tolerance_;
  int digits_;
  Agreement& agreement_;
  Watch& watch_;
  Reshaping reshaping_;
  Solution solution_;
  ReducedPrimal primal_;
};

}  // namespace

void set_interval(Solution& solution, const Interval& bounds, Sense sense, const Rational& tolerance) {
  Interval interval = bounds.in_sense(sense);
  solution.lower = interval.lower_text(digits_for_tolerance(tolerance));
  solution.upper = interval.upper_text(digits_for_tolerance(tolerance));
  solution.rational_lower = std::move(interval.lower);
  solution.rational_upper = std::move(interval.upper);
}

void report_interim(const SolveOptions& options, const Interval& bounds, Sense sense) {
  if (!options.interim) return;
  Solution so_far;
  set_interval(so_far, bounds, sense, options.tolerance);
  options.interim(so_far);
  StandardArithmetic::resume();
}

void require_tolerance(const Rational& tolerance) {
  if (tolerance <= 0) throw InputError("the tolerance must be positive, such as 1e-9");
  if (binary_exponent(tolerance) < -332'200) throw InputError("the tolerance is past the limit of 1e-100000");
}

Solution solve(const Problem& problem, const SolveOptions& options, Watch& watch) {
  Agreement agreement;
  const auto solver = [&] { return Solver(problem, options, agreement, watch); };
  if (options.method != Method::cover || options.proof_form != ProofForm::cover)
    return solver().run(options.method, options.proof_form);
  int falls = 0;
  if (is_better_as_written(problem)) {
    // Up to here a sweep is over in less time than enclosures take, and its rounding often does no harm.
    constexpr int most_swept_degree = 100;
    Solution solution;
    solution.stop_reason = StopReason::unresolved;
    if (highest_degree(problem) <= most_swept_degree) solution = solver().run(Stages::first_sweep);
    if (solution.stop_reason == StopReason::unresolved)
      solution = solve_as_expressions(as_expressions(problem), options, watch, Powers::kept, &agreement);
    if (solution.status != Status::undecided || is_interruption(solution.stop_reason)) return solution;
    falls = int{solution.stop_reason == StopReason::proof_rejected};
  }
  Solution solution = solver().run(Stages::all);
  solution.effort.fallbacks += falls;
  return solution;
}

Solution solve(const Problem& problem, const SolveOptions& options) {
  const StandardArithmetic arithmetic;
  require_tolerance(options.tolerance);
  Watch watch(options.control);
  return solve(problem, options, watch);
}

}  // namespace atomopt
