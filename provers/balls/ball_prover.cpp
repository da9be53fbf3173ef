#include "provers/balls/ball_prover.hpp"

#include "duals/cover/prover.hpp"
#include "provers/balls/cutting.hpp"
#include "provers/balls/locating.hpp"
#include "provers/balls/tracer.hpp"

namespace atomopt {
namespace {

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
  // As log2 of a relative width, a little finer than a double.
  constexpr long pole_width = -56;
  const SegmentChecker checker(problem, watch);
  for (bool has_moved = witness.by_cases; has_moved && relative_width(witness.segment) > pole_width;) {
    const Segments parts = halves(witness.segment);
    const auto found = std::ranges::find_if(parts, [&](const Segment& part) {
      return checker.shows_unbounded({part, true});
    });
    has_moved = found != parts.end();
    if (has_moved) witness.segment = *found;
  }
  return witness;
}

/// For a node that is no slope. Nothing if it has no spelling, or its shared parts would make the text too long.
std::optional<Expression> expression_of(const Tape& tape, int node) {
  constexpr double most_steps = 1e4;
  std::unordered_map<int, std::pair<Expression, double>> known;
  const auto write = [&](int index) {
    const TapeNode& step = tape[index];
    const auto operand = [&](int k) { return known.at(step.operands[k]).first; };
    auto& [value, steps] = known[index];
    value = step.operation == Primitive::pi ? Expression::pi() : step.polynomial;
    steps = step.rows || (step.function != nullptr && step.function->is_internal) ? most_steps : 1;
    for (const int each : step.operands) steps += known.at(each).second;
    for (int k = 0; k < count(step.weights); ++k) value = value + step.weights[k] * operand(k);
    using Kind = Expression::Node::Kind;
    if (step.operation == Primitive::product) value = make_node(Kind::multiply, {operand(0), operand(1)});
    if (step.operation == Primitive::quotient) value = make_node(Kind::divide, {operand(0), operand(1)});
    if (step.operation == Primitive::power) value = make_node(Kind::power, {operand(0), step.exponent});
    if (step.operation == Primitive::real_power) value = make_node(Kind::power, {operand(1), operand(2)});
    if (step.operation == Primitive::minimum) value = min(operand(0), operand(1));
    if (step.operation == Primitive::by_sign) value = by_sign(operand(3), operand(0), operand(1), operand(2));
    if (step.operation == Primitive::choice) value = by_sign(operand(2), operand(0), operand(1), operand(1));
    if (step.operation == Primitive::floor) value = floor(operand(0));
    if (step.operation == Primitive::abs) value = abs(operand(0));
    if (step.operation == Primitive::cbrt) value = cbrt(operand(0));
    if (step.operation == Primitive::function) value = make_node(Kind::function, {operand(0)}, step.function);
  };
  compute_missing(
      tape, node, [&](int index) { return known.contains(index); }, write);
  return known.at(node).second <= most_steps ? std::optional(known.at(node).first) : std::nullopt;
}

void name_pivot(const ScalarProblem& problem, EnclosedPiece& piece, Watch& watch) {
  const std::optional<int> pivot = piece.by_cases ? SegmentChecker(problem, watch).pivot(piece.segment) : std::nullopt;
  const std::optional<Expression> written = pivot ? expression_of(problem.tape, *pivot) : std::nullopt;
  if (written) piece.pivot = written->to_string();
}

}  // namespace

std::optional<Outcome> prove_in_balls(const ScalarProblem& problem, const std::vector<ScreenedSegment>& screened,
                                      AtomSearch& primal, Request& request) {
  Watch& watch = request.watch;
  SegmentSearch search(problem, request.tolerance, primal, watch);
  const std::optional<Rational>& ceiling = search.incumbent().ceiling();
  Located located;
  if (request.needs_only_sign) search.incumbent().aim_at_zero();
  try {
    search.run(screened);
    const bool has_optimum = ceiling && !search.unbounded_on();
    const bool is_sign_known = request.needs_only_sign && search.lower_bound() >= Rational(0);
    if (has_optimum && !is_sign_known && problem.tape.powers() == Powers::kept && search.lower_bound() <= Rational(0) &&
        *ceiling >= 0)
      return std::nullopt;
    if (has_optimum)
      located = request.needs_only_sign
                    ? Located{place_of(search.incumbent().witness().segment), *ceiling}
                    : locate_minimizers(problem, search, 4 * candidate_tolerance(request.tolerance), watch);
  } catch (const Stopped&) {
    request.so_far = {search.lower_bound(), ceiling};
    throw;
  }
  const std::optional<EnclosedPiece>& fall = search.unbounded_on();
  EnclosuresArgument argument{{}, fall ? narrowed(problem, *fall, watch) : search.incumbent().witness()};
  name_pivot(problem, argument.witness, watch);
  const auto proof_of = [&](Status status, const Rational& lower, const Rational& upper) {
    return ExpressionProof{
        status, lower, upper, argument, problem.tape.powers(), {}, problem.tape.sums(), problem.has_factored_waves};
  };
  if (fall) return Outcome{{proof_of(Status::unbounded, 0, 0)}, {}, place_of(argument.witness.segment)};
  for (const ClosedSegment& closed : search.closed())
    name_pivot(problem, argument.pieces.emplace_back(closed.piece), watch);
  if (!ceiling) return Outcome{{proof_of(Status::infeasible, 0, 0)}};
  const int digits = digits_for_tolerance(request.tolerance);
  const Rational lower = round_to_digits(search.lower_bound().value(), digits, Rounding::down);
  Rational upper = round_to_digits(*ceiling, digits, Rounding::up);
  // An interval that is wide for its size is one that the search has taken for 0.
  if (upper - lower > request.tolerance * abs(upper) && upper != 0 && !request.needs_only_sign)
    upper = std::max(upper, least_told_from_zero());
  return Outcome{
      {proof_of(Status::optimal, lower, upper)}, value_within(lower, located.value, upper), std::move(located.where)};
}

Profile traced_between(const ScalarProblem& problem, const Rational& from, const Rational& to, Watch& watch) {
  const TraceOptions options;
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
