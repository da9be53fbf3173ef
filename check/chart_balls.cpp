#include "check/chart_balls.hpp"

#include "check/jumps.hpp"
#include "check/proof.hpp"
#include "model/polynomial/algebra.hpp"

namespace atomopt {
namespace {

/// Beyond this, factoring could take long.
constexpr int most_factored_degree = 100;

bool is_small_polynomial(const TapeNode& node) {
  return node.operation == Primitive::polynomial && node.polynomial.degree() > 0 &&
         node.polynomial.degree() <= most_factored_degree;
}

std::optional<int> shown_sign(Evaluator& evaluator, int node) {
  return evaluator.domain(node) == Domain::everywhere ? evaluator.signs(node).single() : std::nullopt;
}

int add_polynomial(Tape& tape, const Polynomial& polynomial) {
  return tape.add(TapeNode{Primitive::polynomial, {}, {}, polynomial});
}

}  // namespace

std::optional<int> sign_at_point(const Tape& tape, int node, const Place& point, long bits, Watch& watch) {
  bits += height_bits(point.rational);
  for (const long factor : {1, 4, 16}) {
    Evaluator evaluator(tape, {point, point, Anchor::none, {1, std::min(factor * bits, most_series_bits)}}, watch);
    if (const std::optional<int> sign = shown_sign(evaluator, node)) return sign;
  }
  return std::nullopt;
}

BallsReader::BallsReader(ScalarProblem problem, Topic topic, Watch& watch)
    : problem_(std::move(problem)),
      topic_(topic),
      watch_(watch),
      checker_(problem_, watch),
      minds_jumps_(topic == Topic::extrema && problem_.tape.has_branch()),
      charted_(problem_.minimand) {
  Tape& tape = problem_.tape;
  if (topic == Topic::extrema) charted_ = with_factors_collected(tape, add_slope(tape, charted_));
  if (const TapeNode& scaled = tape[charted_]; scaled.weights.size() == 1 && scaled.weights.front() != 0) {
    charted_sign_ = scaled.weights.front().sign();
    charted_ = scaled.operands.front();
  }
  own_nodes_ = tape.size();
}

bool BallsReader::may_jump(Evaluator& evaluator) const {
  return minds_jumps_ && evaluator.jump(problem_.minimand) != no_node;
}

/// A piece that is marked by a slope is continuous, so only at its anchor can the function jump.
void BallsReader::add_jump_at_anchor(const Segment& segment, ChartBuilder& chart) {
  const int side = segment.anchor == Anchor::from ? 1 : -1;
  const std::optional<int> step = step_beside(problem_.tape, problem_.minimand, segment.anchor_end(), side, watch_);
  if (step != 0) chart.add_jump(side, step ? mark_of_sign(Topic::extrema, side * *step) : Mark::open);
}

BallsReader::Reading BallsReader::mark(Evaluator& evaluator, bool is_point) {
  const Feasibility feasibility = checker_.feasibility(evaluator);
  if (feasibility.domain == Domain::nowhere) return {{Mark::outside}};
  if (feasibility.domain != Domain::everywhere) return {{}, feasibility.obstacle};
  if (!needs_sign(topic_, is_point)) return {{Mark::feasible}};
  if (may_jump(evaluator)) return {{}, evaluator.jump(problem_.minimand)};
  if (const std::optional<int> sign = shown_sign(evaluator, charted_))
    return {{mark_of_sign(topic_, charted_sign_ * *sign)}};
  // A root of 0 has no slope.
  if (topic_ == Topic::extrema && evaluator.domain(charted_) != Domain::everywhere) {
    const std::optional<Rational> least = evaluator.lower(problem_.minimand);
    if (least && least == evaluator.upper(problem_.minimand)) return {{Mark::level}};
  }
  const bool is_smooth = evaluator.domain(charted_) == Domain::everywhere && evaluator.series(charted_);
  return {{}, is_smooth || evaluator.obstacle(charted_) == no_node ? charted_ : evaluator.obstacle(charted_)};
}

BallsReader::Reading BallsReader::read_plainly(const Segment& segment, Evaluator& evaluator) {
  Reading reading = mark(evaluator, segment.is_point());
  if (reading.pivot != no_node) reading.pivot = irreducible_pivot(evaluator.vanishing_factor(reading.pivot), evaluator);
  return reading;
}

/// A repeated root is a simple root of a factor.
int BallsReader::irreducible_pivot(int node, Evaluator& evaluator) {
  if (!is_small_polynomial(problem_.tape[node])) return node;
  const auto [entry, is_new] = factors_.try_emplace(node);
  if (is_new) {
    for (const Polynomial& factor : irreducible_factors(problem_.tape[node].polynomial))
      entry->second.push_back(add_polynomial(problem_.tape, factor));
  }
  const auto found = std::ranges::find_if(entry->second, [&](int factor) { return evaluator.signs(factor).zero; });
  return found != entry->second.end() ? *found : entry->second.front();
}

const std::vector<BallsReader::Multiple>& BallsReader::multiples_of(int pivot) {
  Tape& tape = problem_.tape;
  const auto [entry, is_new] = multiples_.try_emplace(pivot);
  for (int node = 0; is_new && is_small_polynomial(tape[pivot]) && node < own_nodes_; ++node) {
    if (node == pivot || !is_small_polynomial(tape[node])) continue;
    const PowersTaken taken = without_powers(tape[node].polynomial, tape[pivot].polynomial);
    if (taken.exponent > 0) entry->second.push_back({node, taken.exponent, add_polynomial(tape, taken.rest)});
  }
  return entry->second;
}

Mark BallsReader::mark_where(const Segment& segment, Evaluator& evaluator, int pivot, int sign) {
  if (pivot == charted_ && topic_ != Topic::feasible && checker_.feasibility(evaluator).domain == Domain::everywhere)
    return needs_sign(topic_, sign == 0) ? mark_of_sign(topic_, charted_sign_ * sign) : Mark::feasible;
  Assumption assumption{pivot, sign};
  for (const auto& [node, exponent, rest] : multiples_of(pivot)) {
    if (const std::optional<int> of_rest = evaluator.signs(rest).single())
      assumption.implied.emplace(node, *of_rest * (exponent % 2 == 1 ? sign : sign * sign));
  }
  Evaluator confined(problem_.tape, segment, watch_, std::move(assumption));
  const Marks marks = mark(confined, sign == 0).marks;
  return marks.empty() ? Mark::open : marks.front();
}

BallsReader::Reading BallsReader::read_by_pivot(const Segment& segment, Evaluator& evaluator, int pivot) {
  Reading reading{{}, pivot};
  if (segment.anchor != Anchor::none || segment.is_point() || evaluator.domain(pivot) != Domain::everywhere ||
      !evaluator.series(pivot) || may_jump(evaluator))
    return reading;
  if (!slopes_.contains(pivot)) slopes_.emplace(pivot, add_slope(problem_.tape, pivot));
  // A pivot that has one sign throughout needs no slope.
  std::optional<int> first = evaluator.signs(pivot).single();
  std::optional<int> last = first;
  if (first.value_or(0) == 0) {
    if (shown_sign(evaluator, slopes_.at(pivot)).value_or(0) == 0) return reading;
    first = sign_at_point(problem_.tape, pivot, segment.from, segment.accuracy.bits, watch_);
    last = sign_at_point(problem_.tape, pivot, segment.to, segment.accuracy.bits, watch_);
  }
  if (first == 0 || last == 0) reading.zero_end = first == 0 ? segment.from : segment.to;
  if (!first || !last || reading.zero_end) return reading;
  Marks marks;
  for (const int sign : first == last ? std::vector{*first} : std::vector{*first, 0, *last}) {
    if (marks.emplace_back(mark_where(segment, evaluator, pivot, sign)) == Mark::open) return reading;
  }
  reading.marks = first == last ? marks : marks_around(marks[0], marks[1], marks[2]);
  return reading;
}

BallsReader::Reading BallsReader::read(Segment segment) {
  Reading reading;
  for (int tries = 0; tries < 2 && reading.marks.empty(); ++tries, segment.accuracy = sharper(segment.accuracy)) {
    Evaluator evaluator(problem_.tape, segment, watch_);
    reading = read_plainly(segment, evaluator);
    if (reading.marks.empty() && reading.pivot != no_node) reading = read_by_pivot(segment, evaluator, reading.pivot);
  }
  return reading;
}

void BallsReader::add_piece(const ChartPiece& piece, ChartBuilder& chart) {
  const Segment& segment = piece.segment;
  require(segment.is_well_formed(), "the ends or the anchor of a piece are in the wrong place");
  const Reading reading = read(segment);
  require(!reading.marks.empty(), "its signs are not shown");
  const auto add_end = [&](const Place& end, Mark beside) {
    chart.add_point(end, end, is_inside(beside) && !needs_sign(topic_, true) ? Mark::feasible : beside);
  };
  if (segment.anchor != Anchor::from) add_end(segment.from, reading.marks.front());
  if (segment.is_point()) return;
  const auto sign_at = [&](const Place& x) {
    return sign_at_point(problem_.tape, reading.pivot, x, segment.accuracy.bits, watch_);
  };
  const bool is_at_branch = minds_jumps_ && segment.ray() == 0;
  if (is_at_branch && segment.anchor == Anchor::from) add_jump_at_anchor(segment, chart);
  add_marks(piece, reading.marks, sign_at, chart);
  if (is_at_branch && segment.anchor == Anchor::to) add_jump_at_anchor(segment, chart);
  if (segment.anchor != Anchor::to) add_end(segment.to, reading.marks.back());
}

void BallsReader::add_pieces(const std::vector<ChartPiece>& pieces, ChartBuilder& chart) {
  for (int index = 0; index < count(pieces); ++index) within_piece(index, [&] { add_piece(pieces[index], chart); });
}

}  // namespace atomopt
