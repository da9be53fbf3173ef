#include "provers/balls/segment_search.hpp"

#include <bit>

#include "check/double_floor.hpp"
#include "check/waves.hpp"
#include "duals/cover/prover.hpp"
#include "provers/balls/cutting.hpp"
#include "provers/balls/proposals.hpp"
#include "provers/balls/turns.hpp"
#include "provers/outcome.hpp"

namespace atomopt {
namespace {

/// Beyond this the proof would be past the size limit of files.
constexpr int most_segments = 500'000;
/// Once a segment is exhausted, only a pole or a better point elsewhere can still decide the problem.
constexpr int segments_after_exhaustion = 600;
constexpr int least_segments_before_a_look = 256;
constexpr int segments_in_a_dive = 64;
/// From here on, dearer enclosures pay.
constexpr int least_segments_of_a_long_search = 64;
/// Cases pay once a root has been closed in on.
constexpr long width_for_cases = -30;
constexpr long width_for_regrouped_cases = -60;
/// Values of t: what counts as the anchor itself, and how far inside an open end a point is tried.
constexpr double at_the_anchor = 0x1p-60;
constexpr double inside_an_end = 0x1p-50;
/// Enough to tell 1e-52 from 0 among terms of ordinary size.
constexpr long bits_near_zero = 256;

}  // namespace

SegmentSearch::SegmentSearch(const ScalarProblem& problem, const Rational& tolerance, AtomSearch& primal, Watch& watch)
    : problem_(problem),
      primal_(primal),
      watch_(watch),
      checker_(problem, watch),
      cutter_(problem.tape, tolerance, watch),
      incumbent_(problem, checker_, candidate_tolerance(tolerance) / 2, watch) {}

void SegmentSearch::run(const std::vector<ScreenedSegment>& screened) {
  watch_.enter("covering the line");
  if (screened.empty()) enqueue(first_segments(problem_, cutter_), std::nullopt);
  for (const auto& [segment, floor] : screened) enqueue({segment}, floor);
  has_started_ = true;
  for (int left = most_segments; !open_.empty() && !unbounded_on_; --left) {
    if (!exhausted_.empty() || too_large_) left = std::min(left, segments_after_exhaustion);
    if (left == 0 && too_large_)
      throw Stopped{StopReason::size_limit,
                    "the values are past the limit of 2^131072; take the logarithm of the objective"};
    if (left == 0 && !exhausted_.empty()) break;
    if (left == 0)
      throw Stopped{StopReason::size_limit, "the proof would be past the limit of 500,000 pieces; narrow the interval"};
    done_ = most_segments - left;
    if (exhausted_.empty() && is_time_to_look_ahead()) look_ahead_at_waves();
    // It stays in the queue meanwhile, so that the lower bound holds if the work is stopped.
    const auto lowest = open_.begin();
    lowest->second.accuracy.bits == double_bits ? take_over(lowest->second, lowest->first.first)
                                                : examine(lowest->second);
    open_.erase(lowest);
  }
  if (unbounded_on_) return;
  if (!exhausted_.empty()) incumbent_.settle_for_zero();
  for (const auto& [segment, floor] : exhausted_) {
    if (!open_.empty() || !floor || !incumbent_.level() || *floor < *incumbent_.level())
      give_up_at(segment, "the optimum");
    closed_.push_back({{segment}, floor});
  }
  const auto ends = [](const ClosedSegment& each) { return std::tie(each.piece.segment.from, each.piece.segment.to); };
  std::ranges::sort(closed_, {}, ends);
  const auto are_same = [&](const ClosedSegment& one, const ClosedSegment& other) { return ends(one) == ends(other); };
  closed_.erase(std::unique(closed_.begin(), closed_.end(), are_same), closed_.end());
}

/// Each time the work has doubled without a much better point. Such a point may yet close what seems endless, and so
/// may a pole where there is no floor yet.
bool SegmentSearch::is_time_to_look_ahead() {
  if (done_ < least_segments_before_a_look / 2 || !std::has_single_bit(static_cast<unsigned>(done_))) return false;
  const std::optional<Rational>& ceiling = incumbent_.ceiling();
  const std::optional<Rational> before = std::exchange(ceiling_at_last_look_, ceiling);
  const std::optional<Rational>& floor = open_.begin()->first.first;
  return before && ceiling && floor && 4 * (*before - *ceiling) < *ceiling - *floor;
}

/// All turns of a wave have one floor, and taking them in turn would reach a single peak only at the very end.
bool SegmentSearch::is_diving() const {
  return exhausted_.empty() && done_ >= least_segments_before_a_look &&
         done_ - static_cast<int>(std::bit_floor(static_cast<unsigned>(done_))) < segments_in_a_dive;
}

void SegmentSearch::look_ahead_at_waves() {
  if (!has_wave(problem_.tape)) return;
  const Rational& level = incumbent_.level().value();
  std::multimap<double, Segment> by_angle;
  for (const auto& [key, segment] : open_) {
    if (key.first < level && segment.anchor == Anchor::none && segment.accuracy.bits != double_bits)
      by_angle.emplace(widest_angle(problem_.tape, segment, watch_), segment);
  }
  if (by_angle.empty()) return;
  const Segment& widest = by_angle.rbegin()->second;
  if (!needs_too_many_pieces(problem_, widest, level, watch_)) return;
  if (needs_too_many_pieces(problem_, regrouping(widest), level, watch_)) throw too_many_turns(widest, "the optimum");
  for (auto& entry : open_) entry.second.accuracy.regroups = entry.second.accuracy.bits != double_bits;
}

std::optional<Rational> SegmentSearch::lower_bound() const {
  std::vector<std::optional<Rational>> floors;
  if (!open_.empty()) floors.push_back(open_.begin()->first.first);
  for (const OpenSegment& each : exhausted_) floors.push_back(each.floor);
  for (const ClosedSegment& each : closed_) {
    if (each.plain_floor) floors.push_back(each.plain_floor);
    if (!each.series.empty()) floors.emplace_back(each.level);
  }
  return has_started_ && !floors.empty() ? std::ranges::min(floors) : std::nullopt;
}

void SegmentSearch::enqueue(Segments parts, const std::optional<Rational>& floor) {
  for (Segment& part : parts) {
    const std::pair key(floor, part.anchor == Anchor::none && !part.is_point());
    open_.emplace_hint(is_diving() ? open_.lower_bound(key) : open_.upper_bound(key), key, std::move(part));
  }
}

void SegmentSearch::take_over(const Segment& screened, const std::optional<Rational>& floor) {
  if (incumbent_.level() && floor >= incumbent_.level()) return closed_.push_back({{screened}, floor});
  enqueue({{screened.from, screened.to, screened.anchor, cutter_.first_accuracy()}}, floor);
}

void SegmentSearch::examine(const Segment& segment) {
  Evaluator evaluator(problem_.tape, segment, watch_);
  const Feasibility feasibility = checker_.feasibility(evaluator);
  if (feasibility.domain == Domain::nowhere) return closed_.push_back({{segment}});
  if (feasibility.domain == Domain::everywhere && evaluator.falls_without_bound(problem_.minimand)) {
    unbounded_on_ = {segment};
    return;
  }
  if (segment.is_point()) incumbent_.offer(segment.from, segment.accuracy.bits);
  if (segment.accuracy.regroups && segment.anchor != Anchor::none && feasibility.domain == Domain::everywhere)
    offer_limit(segment, evaluator);
  const std::optional<Failure> failure = close(segment, evaluator);
  if (!failure) return;
  const bool has_cases =
      feasibility.obstacle != no_node && !segment.is_point() && relative_width(segment) < width_for_cases;
  if (has_cases && close_by_cases(segment)) return;
  if (has_cases && !segment.accuracy.regroups && relative_width(segment) < width_for_regrouped_cases &&
      relative_width(segment) > 4 * width_for_regrouped_cases && close_by_cases(regrouping(segment)))
    return;
  const std::optional<Rational> floor = evaluator.lower(problem_.minimand);
  // Toward an anchor each cut goes much further.
  if (floor <= Rational(0)) incumbent_.note_open_at_zero(segment.anchor == Anchor::none ? 1 : 8);
  // Beyond this the evaluator gives no numbers.
  static const Rational largest = power_of_two(1L << 17);
  too_large_ = incumbent_.ceiling() ? abs(*incumbent_.ceiling()) > largest : floor >= largest;
  if (cutter_.is_exhausted(segment)) return exhausted_.push_back({segment, floor});
  enqueue(refine(segment, evaluator, feasibility, *failure), floor);
}

std::optional<SegmentSearch::Failure> SegmentSearch::close(const Segment& segment, Evaluator& evaluator) {
  const auto is_high = [&](const std::optional<Rational>& floor) {
    return incumbent_.level() && floor >= incumbent_.level();
  };
  ClosedSegment done{{segment}, evaluator.lower(problem_.minimand)};
  if (!is_high(done.plain_floor)) {
    done.plain_floor.reset();
    for (const Branch& branch : checker_.branches()) {
      const std::optional<Rational> floor = branch.floor(evaluator);
      std::optional<SeriesFloor> series =
          is_high(floor) || segment.is_point() ? std::nullopt : branch.series(evaluator);
      if (series && lift(segment, *series)) {
        done.series.push_back(std::move(*series));
        done.level = incumbent_.level().value();
        continue;
      }
      if (!series && !is_high(floor) && !segment.is_point())
        incumbent_.offer(segment.at(Rational(segment.anchor == Anchor::none ? 0 : 1, 2)), segment.accuracy.bits);
      if (!is_high(floor)) return Failure{std::move(series), evaluator.obstacle(branch.node)};
      done.plain_floor = std::min(done.plain_floor.value_or(floor.value()), floor.value());
    }
  }
  closed_.push_back(std::move(done));
  return std::nullopt;
}

/// Lowers the level to the candidates of a series, until the series stays above it or has no better one.
bool SegmentSearch::lift(const Segment& segment, const SeriesFloor& series) {
  constexpr int most_rounds = 8;
  for (int round = 0; round < most_rounds; ++round) {
    const std::optional<Rational> before = incumbent_.ceiling();
    const std::optional<double> dip = before ? series.find_dip(incumbent_.level().value()) : std::nullopt;
    if (before && !dip) return true;
    // The terms of a rough series say nothing of where the minimum lies.
    if (8 * series.error(1) > variation_of(series.series())) {
      if (round > 0) return false;
      offer_at(segment, series, (series.series().start + 1) / 2);
    } else {
      const Proposal best = propose(series.series(), round > 0 ? dip : std::nullopt, primal_);
      if (!before || best.value + series.error(std::abs(best.t)) / 2 < series.in_units(*before))
        offer_at(segment, series, best.t);
    }
    if (incumbent_.ceiling() == before && round > 0) return false;
    if (incumbent_.ceiling() == before && (!before || 2 * series.error(1) > slack_in_units(series))) return false;
  }
  return false;
}

void SegmentSearch::offer_at(const Segment& segment, const SeriesFloor& series, double t) {
  // The anchor itself is no part of the segment. The series varies by at most t on the way to it.
  if (segment.anchor != Anchor::none && t < at_the_anchor) {
    const Rational slack = incumbent_.share() * abs(series.series().offset);
    t = std::exp2(
        std::floor(std::log2(std::clamp(series.in_units(series.series().offset + slack) / 16, 0x1p-200, 0x1p-8))));
  }
  const bool is_feasible = incumbent_.offer(segment.at(exact(t)), segment.accuracy.bits);
  if (!is_feasible && std::abs(t) == 1)
    incumbent_.offer(segment.at(exact(t - t * inside_an_end)), segment.accuracy.bits);
}

/// No point that can be written down comes near a slow limit, such as that of 1 / log(x).
void SegmentSearch::offer_limit(const Segment& segment, Evaluator& evaluator) {
  const auto [lower, upper] = evaluator.limits(problem_.minimand);
  if (lower && upper && 16 * (*upper - *lower) <= incumbent_.share() * abs(*upper) + least_told_from_zero())
    incumbent_.offer({segment}, *upper);
}

bool SegmentSearch::close_by_cases(const Segment& segment) {
  const EnclosedPiece piece{segment, true};
  if (checker_.crossing(segment)) {
    if (checker_.shows_unbounded(piece)) unbounded_on_ = piece;
    if (unbounded_on_) return true;
    if (const std::optional<Rational> value = checker_.ceiling(piece)) incumbent_.offer(piece, *value);
  }
  if (!checker_.pivot(segment) || !checker_.rules_out(piece, incumbent_.level())) return false;
  closed_.push_back({piece, incumbent_.level()});
  return true;
}

double SegmentSearch::slack_in_units(const SeriesFloor& series) const {
  if (!incumbent_.ceiling()) return 0x1p-12;
  return series.in_units(series.series().offset + *incumbent_.ceiling() - incumbent_.level().value());
}

Segments SegmentSearch::refine(Segment segment, Evaluator& evaluator, const Feasibility& feasibility,
                               const Failure& failure) {
  if (segment.is_point())
    return {{segment.from,
             segment.to,
             Anchor::none,
             {1, std::min(2 * segment.accuracy.bits, most_series_bits), segment.accuracy.regroups}}};
  if (done_ >= least_segments_of_a_long_search && !segment.accuracy.regroups &&
      cutter_.has_steep_exponential(segment, evaluator))
    return {regrouping(std::move(segment))};
  Segments parts;
  // A minimum of exactly 0 needs an anchor at the root.
  const bool may_be_zero = evaluator.signs(problem_.minimand).zero && incumbent_.ceiling() >= Rational(0);
  if (incumbent_.is_near_zero()) segment.accuracy.bits = std::max(segment.accuracy.bits, bits_near_zero);
  if (may_be_zero && failure.series)
    parts = cutter_.cut_at_root(segment, evaluator.vanishing_factor(problem_.minimand));
  // Until some point is feasible, a constant objective is as sharp as it need be.
  if (parts.empty() && failure.series &&
      (incumbent_.ceiling() || variation_of(failure.series->series()) > failure.series->series().noise))
    parts = cutter_.sharpen(segment, failure.series->series(), slack_in_units(*failure.series) / 4);
  if (!parts.empty()) return parts;
  int obstacle = failure.series || failure.obstacle == no_node ? feasibility.obstacle : failure.obstacle;
  if (feasibility.domain != Domain::everywhere && relative_width(segment) < -8) obstacle = feasibility.obstacle;
  if (obstacle == no_node) return cutter_.close_in(segment, evaluator, no_node);
  obstacle = evaluator.vanishing_factor(obstacle);
  parts = cutter_.cut_at_root(segment, obstacle);
  return parts.empty() ? cutter_.close_in(segment, evaluator, obstacle) : parts;
}

}  // namespace atomopt
