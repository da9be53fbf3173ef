#include "provers/expression_prover.hpp"

#include "duals/cover/prover.hpp"
#include "provers/agreement.hpp"
#include "provers/balls/first_segments.hpp"
#include "provers/balls/locating.hpp"
#include "provers/balls/tracer.hpp"
#include "provers/basins/double_prover.hpp"
#include "provers/signs/exact_profile.hpp"
#include "provers/signs/rational_prover.hpp"

namespace atomopt {
namespace {

/// Of the bound below. On sums of resonances, enclosures overtake exact algebra about here.
constexpr double most_cheap_degree = 250;

/// Below this, exact algebra is about as fast as doubles.
constexpr double least_degree_for_doubles = 12;

/// A bound on the degrees of all fractions.
double fraction_degree(const Tape& tape) {
  std::vector<std::pair<double, double>> degrees;
  double most = 0;
  for (int index = 0; index < tape.size(); ++index) {
    const TapeNode& node = tape[index];
    double top = std::max(node.polynomial.degree(), 0);
    double bottom = 0;
    for (int k = 0; k < count(node.operands); ++k) {
      auto [up, down] = degrees[node.operands[k]];
      if (node.operation == Primitive::quotient && k == 1) std::swap(up, down);
      top = node.operation == Primitive::product || node.operation == Primitive::quotient
                ? top + up
                : std::max(top + down, up + bottom);
      bottom += down;
    }
    const double factor = node.operation == Primitive::power ? std::max(1.0, to_double(node.exponent)) : 1;
    degrees.emplace_back(top * factor, bottom * factor);
    most = std::max(most, (top + bottom) * factor);
  }
  return most;
}

bool suits_doubles(const Tape& tape) {
  for (int index = 0; index < tape.size(); ++index) {
    if (tape[index].is_wave_sum) return true;
  }
  return fraction_degree(tape) >= least_degree_for_doubles;
}

Minimizers place_of(const Segment& fall) {
  Minimizers where;
  if (fall.ray() != 0) {
    where.directions = {fall.ray()};
  } else {
    where.points = {(fall.anchor == Anchor::none ? fall.at(0) : fall.anchor_end()).approximate(128)};
  }
  return where;
}

/// A pole that is no exact place is known only to the width of its witness.
EnclosedPiece narrowed(const ScalarProblem& problem, EnclosedPiece witness, Watch& watch) {
  const SegmentChecker checker(problem, watch);
  for (bool has_moved = witness.by_cases; has_moved && relative_width(witness.segment) > -56;) {
    const Segments parts = halves(witness.segment);
    const auto found = std::ranges::find_if(parts, [&](const Segment& part) {
      return checker.shows_unbounded({part, true});
    });
    has_moved = found != parts.end();
    if (has_moved) witness.segment = *found;
  }
  return witness;
}

ExpressionOutcome prove_in_balls(const ScalarProblem& problem, const Rational& tolerance, AtomSearch& primal,
                                 Interval& so_far, Watch& watch, const std::vector<ScreenedSegment>& screened) {
  SegmentSearch search(problem, tolerance, primal, watch);
  Located located;
  try {
    search.run(screened);
    const bool has_optimum = search.incumbent().ceiling() && !search.unbounded_on();
    if (has_optimum && problem.tape.powers() == Powers::kept && search.lower_bound() <= Rational(0) &&
        search.incumbent().ceiling() >= Rational(0))
      throw Stopped{StopReason::unresolved, "only exact algebra tells the optimum of a polynomial from 0"};
    if (has_optimum) located = locate_minimizers(problem, search, 4 * candidate_tolerance(tolerance), watch);
  } catch (const Stopped&) {
    so_far = {search.lower_bound(), search.incumbent().ceiling()};
    throw;
  }
  if (const std::optional<EnclosedPiece>& fall = search.unbounded_on()) {
    const EnclosedPiece witness = narrowed(problem, *fall, watch);
    return {
        {ExpressionProof::Claim::unbounded, {}, {}, EnclosuresArgument{{}, witness}}, {}, place_of(witness.segment)};
  }
  EnclosuresArgument argument{{}, search.incumbent().witness()};
  for (const ClosedSegment& closed : search.closed()) argument.pieces.push_back(closed.piece);
  const std::optional<Rational>& ceiling = search.incumbent().ceiling();
  if (!ceiling) return {{ExpressionProof::Claim::infeasible, {}, {}, std::move(argument)}};
  const int digits = digits_for_tolerance(tolerance);
  const Rational lower = round_to_digits(search.lower_bound().value(), digits, Rounding::down);
  Rational upper = round_to_digits(*ceiling, digits, Rounding::up);
  // An interval that is wide for its size is one that the search has taken for 0.
  if (upper - lower > tolerance * abs(upper) && upper != 0) upper = std::max(upper, 1 / power(10, 60));
  const Rational value = lower <= 0 && upper >= 0 ? Rational(0) : std::clamp(located.value, lower, upper);
  return {{ExpressionProof::Claim::optimal, lower, upper, std::move(argument)}, value, std::move(located.where)};
}

/// Whether exact algebra could tell no more: no tie, no optimum that may be 0, and no doubt that it is attained.
bool is_plain(const ExpressionOutcome& outcome) {
  if (outcome.proof.claim != ExpressionProof::Claim::optimal) return true;
  const Minimizers& where = outcome.where;
  return where.points.size() == 1 && where.directions.empty() && where.intervals.empty() && where.attained &&
         !where.has_more && outcome.value != 0;
}

}  // namespace

ExpressionOutcome prove_by_enclosures(const ScalarProblem& problem, const Rational& tolerance, AtomSearch& primal,
                                      Interval& so_far, Watch& watch) {
  DoubleFindings found = suits_doubles(problem.tape) ? prove_in_doubles(problem, tolerance, watch) : DoubleFindings();
  return found.outcome ? std::move(*found.outcome)
                       : prove_in_balls(problem, tolerance, primal, so_far, watch, found.screened);
}

ExpressionOutcome prove_expressions(const ScalarProblem& problem, const Rational& tolerance, AtomSearch& primal,
                                    Interval& so_far, Watch& watch) {
  DoubleFindings found = suits_doubles(problem.tape) ? prove_in_doubles(problem, tolerance, watch) : DoubleFindings();
  if (found.outcome) return std::move(*found.outcome);
  const std::optional<RationalProblem> rational = RationalProblem::of(problem);
  if (!rational) return prove_in_balls(problem, tolerance, primal, so_far, watch, found.screened);
  Agreement agreement;
  if (fraction_degree(rational->keyed.tape) > most_cheap_degree) {
    try {
      ExpressionOutcome outcome = prove_in_balls(problem, tolerance, primal, so_far, watch, found.screened);
      if (is_plain(outcome)) return outcome;
      agreement.note(outcome.proof);
      so_far = {outcome.proof.lower, outcome.proof.upper};
    } catch (const Stopped& stopped) {
      if (is_interruption(stopped.reason)) throw;
    }
  }
  ExpressionOutcome outcome = prove_rational(*rational, tolerance, watch);
  agreement.note(outcome.proof);
  return outcome;
}

std::vector<FeasiblePart> feasible_parts(const ScalarProblem& problem, Watch& watch) {
  if (const std::optional<RationalProblem> rational = RationalProblem::of(problem)) {
    Piecewise piecewise(rational->keyed, watch);
    return ExactProfile(piecewise, false, watch).feasible_parts();
  }
  return traced_parts(problem, watch);
}

std::vector<FeasiblePart> traced_parts(const ScalarProblem& problem, Watch& watch) {
  watch.enter("isolating the boundary");
  const TraceOptions options;
  const TracedProfile profile =
      trace(problem, first_segments(problem, Cutter(problem.tape, options.tolerance, watch)), options, watch);
  for (int k = 0; k < count(profile.points); ++k) {
    // Between a feasible and an infeasible gap there is an end in any case.
    if (!profile.points[k].is_certain && (profile.gaps[k].feasible == profile.gaps[k + 1].feasible ||
                                          oscillates_within(problem.tape, profile.extents[k], watch)))
      give_up_at(profile.extents[k], "feasibility");
  }
  return profile.feasible_parts();
}

Profile profile_between(const ScalarProblem& problem, const Rational& from, const Rational& to, Watch& watch) {
  if (const std::optional<RationalProblem> rational = RationalProblem::of(problem)) {
    Piecewise piecewise(rational->keyed, watch);
    ExactProfile exact(piecewise, true, watch);
    return {std::move(exact.points), std::move(exact.gaps)};
  }
  const TraceOptions options{true};
  TracedProfile traced =
      trace(problem, segments_between(from, to, Cutter(problem.tape, options.tolerance, watch).first_accuracy()),
            options, watch);
  return {std::move(traced.points), std::move(traced.gaps)};
}

PointValue value_at(const ScalarProblem& problem, const Rational& x, long bits, Watch& watch) {
  Evaluator evaluator(problem.tape, {x, x, Anchor::none, {1, bits}}, watch);
  if (evaluator.domain(problem.minimand) != Domain::everywhere) return {};
  return {SegmentChecker(problem, watch).feasibility(evaluator).domain == Domain::everywhere,
          {evaluator.lower(problem.minimand), evaluator.upper(problem.minimand)}};
}

}  // namespace atomopt
