#include "check/charts.hpp"

#include "check/chart_balls.hpp"
#include "check/chart_signs.hpp"
#include "check/wave_factors.hpp"
#include "model/expression/pieces.hpp"
#include "model/systems/spectral.hpp"

namespace atomopt {
namespace {

void add_part(const ExpressionProblem& problem, Topic topic, const ChartPart& part, ChartBuilder& chart, Watch& watch) {
  if (part.pieces.empty()) return;
  if (!part.by_signs) {
    ScalarProblem scalar(problem, watch, part.powers);
    return BallsReader(part.factors_waves ? required_factored(scalar, watch) : std::move(scalar), topic, watch)
        .add_pieces(part.pieces, chart);
  }
  if (std::optional<Problem> polynomials = problem.polynomial())
    return SignsReader(Reshaping{{}, part.drops_kernels}.applied_to(std::move(*polynomials)), topic, watch)
        .add_pieces(part.pieces, chart);
  std::optional<RationalProblem> rational = SignsReader::rational_form({problem, watch}, topic);
  if (!rational) throw Rejected{"a proof by signs needs a rational problem"};
  SignsReader(std::move(*rational), topic, watch).add_pieces(part.pieces, chart);
}

/// Nothing if the two functions agree at the break.
std::optional<Mark> jump_between(const Expression& left, const Expression& right, const Rational& at, Watch& watch) {
  Tape tape;
  const int rise = tape.add(right - left);
  const std::optional<int> sign = sign_at_point(tape, rise, at, Accuracy().bits, watch);
  if (sign == 0) return std::nullopt;
  return sign ? mark_of_sign(Topic::extrema, *sign) : Mark::open;
}

void add_parts(const ExpressionProblem& problem, Topic topic, const std::vector<ChartPart>& parts, ChartBuilder& chart,
               Watch& watch) {
  const std::vector<Rational>& breaks = pieces_of(problem)->breaks;
  chart.add_gap(Place::infinity(-1), breaks.front(), Mark::outside);
  Expression before;
  for (int index = 0; index < count(parts); ++index) {
    const ExpressionProblem piece = charted_problem(on_piece(problem, index), topic);
    const bool may_jump = index > 0 && topic == Topic::extrema;
    chart.add_break(breaks[index],
                    may_jump ? jump_between(before, piece.objective(), breaks[index], watch) : std::nullopt);
    within_piece(
        index, [&] { add_part(piece, topic, parts[index], chart, watch); }, "part");
    before = piece.objective();
  }
  chart.add_gap(breaks.back(), Place::infinity(1), Mark::outside);
}

}  // namespace

ExpressionProblem charted_problem(const ExpressionProblem& problem, Topic topic) {
  if (has_spectral_objective(problem) && topic != Topic::feasible)
    throw InputError(
        "extrema and roots take an eigenvalue or the norm of a matrix in constraints only; solve gives its optimum, "
        "and feasible the points at which it has a given value");
  if (has_spectral_objective(problem)) return charted_problem(spectral_domain(problem), topic);
  const bool has_no_say = topic == Topic::feasible && problem.objective().polynomial() != nullptr;
  ExpressionProblem charted = ExpressionProblem::minimize(has_no_say ? Expression::variable() : problem.objective());
  for (const Alternatives& constraint : problem.constraints()) charted.subject_to(constraint);
  return charted;
}

Chart chart_of(const ExpressionProblem& problem, Topic topic, const std::vector<ChartPart>& parts, Watch& watch) {
  require(!has_spectral_objective(problem) || topic == Topic::feasible, "an eigenvalue or a norm has no such chart");
  const ExpressionProblem charted = charted_problem(problem, topic);
  const Pieces* pieces = pieces_of(charted);
  require(parts.size() == (pieces != nullptr ? pieces->functions.size() : 1),
          "the proof does not have one part for each piece");
  ChartBuilder chart;
  pieces != nullptr ? add_parts(charted, topic, parts, chart, watch)
                    : add_part(charted, topic, parts.front(), chart, watch);
  return chart.finish();
}

void verify(const ExpressionProblem& problem, const ChartProof& proof, Watch& watch) {
  const Chart shown = chart_of(problem, proof.topic, proof.parts, watch);
  const auto are_same = [](const Chart::Point& one, const Chart::Point& other) {
    return one.from == other.from && one.to == other.to && one.mark == other.mark && one.jumps == other.jumps &&
           one.jumps_after == other.jumps_after;
  };
  require(shown.gaps == proof.claim.gaps && std::ranges::equal(shown.points, proof.claim.points, are_same),
          "the pieces do not show the chart that is claimed");
}

}  // namespace atomopt
