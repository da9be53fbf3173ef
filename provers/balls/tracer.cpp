#include "provers/balls/tracer.hpp"

#include "check/chart_balls.hpp"
#include "check/jumps.hpp"
#include "check/segments.hpp"
#include "provers/balls/turns.hpp"

namespace atomopt {
namespace {

/// As log2 of a relative width: where a turn, the side of an anchor and a crossing may become a point.
constexpr long turn_width = -44;
constexpr long anchor_width = -56;
constexpr long crossing_width = -64;
/// A slope that is lost in rounding at this many bits counts as 0.
constexpr long flat_bits = 512;
/// As log2: a slope below this is flat, whatever the values are.
constexpr long flat_slope = -200;
/// The same for how far values may vary beside an anchor and still be its own.
constexpr long unseen_variation = -100;
/// In halvings toward an anchor.
constexpr long least_hopeless_depth = 14;
/// As log2, for a sum over data: what rounding does to its value, and two widths beside that of the narrowest window.
constexpr long rounding_in_rows = -40;
constexpr long widest_hidden_turn = -16;
constexpr long narrowest_level_part = -24;
/// What rounding takes from a constant.
constexpr long lost_bits = 16;
constexpr int most_traced_segments = 2'000'000;
/// Where the slope at an anchor is unknown, it may well turn without end beside it.
constexpr int segments_beside_a_blurred_anchor = 3000;

struct TracedPart {
  Segment segment;
  bool is_point = false;
  bool feasible = false;
  int slope = 0;
};

/// A sign chart without exact roots: it cuts each window until enclosures show one feasibility and one sign of the
/// slope on a segment. What gets narrow first counts as a point: a boundary, a kink or a turn. So min cos(x) on [0, 4]
/// gives the points 0, pi and 4, with a falling and a rising gap between them.
class Tracer {
 public:
  Tracer(ScalarProblem problem, const TraceOptions& options, Watch& watch)
      : problem_(std::move(problem)),
        options_(options),
        watch_(watch),
        slope_(add_slope(problem_.tape, problem_.minimand)),
        checker_(problem_, watch),
        cutter_(problem_.tape, options.tolerance, watch) {}

  std::vector<TracedPart> run(const Segments& windows) {
    for (const Segment& window : windows) {
      if (window.ray() == 0 && !window.is_point())
        least_scale_ = std::min(least_scale_, (window.to - window.from).exponent());
    }
    if (!windows.empty()) push(windows);
    for (int done = 0; !pending_.empty(); ++done) {
      if (options_.most_segments && (done == options_.most_segments || has_enough_points())) break;
      const Segment segment = std::move(pending_.back());
      pending_.pop_back();
      if (done > most_traced_segments)
        throw Stopped{StopReason::size_limit, "the work is past the limit of 2,000,000 segments; narrow the interval"};
      if (blurred_anchor_ && ++since_blurred_anchor_ > segments_beside_a_blurred_anchor) give_up(*blurred_anchor_);
      options_.most_segments ? examine_or_leave_out(segment) : examine(segment);
    }
    left_out.insert(left_out.end(), pending_.begin(), pending_.end());
    std::ranges::sort(parts_, {}, [](const TracedPart& part) { return std::tie(part.segment.from, part.segment.to); });
    return std::move(parts_);
  }

  Segments left_out;

 private:
  /// Anchored parts come first, so that a hopeless place is met before much is spent beside it.
  void push(Segments parts) {
    std::stable_partition(parts.begin(), parts.end(), [](const Segment& part) { return part.anchor == Anchor::none; });
    // Points crowd toward an anchor that is put off, so those far from it are the ones to list.
    const bool is_put_off = options_.most_segments && !pending_.empty() && pending_.front().anchor != Anchor::none;
    if (is_put_off && parts.back().anchor == Anchor::none && parts.back().to <= pending_.front().anchor_end())
      std::ranges::reverse(parts);
    std::ranges::move(parts, std::back_inserter(pending_));
  }

  bool has_enough_points() const {
    constexpr int enough = 16;
    return std::ranges::count_if(parts_, [](const TracedPart& part) { return part.is_point && part.feasible; }) >=
           enough;
  }

  /// Puts off the part at an anchor toward which a wave turns without end.
  void examine_or_leave_out(const Segment& segment) {
    const std::size_t before = pending_.size();
    try {
      examine(segment);
    } catch (const Stopped& stopped) {
      if (is_interruption(stopped.reason)) throw;
      left_out.push_back(segment);
    }
    if (pending_.size() == before || pending_.back().anchor == Anchor::none) return;
    Evaluator evaluator(problem_.tape, pending_.back(), watch_);
    if (!turns_without_end(problem_.tape, evaluator)) return;
    for (Segment& part : std::span(pending_).subspan(before))
      part.accuracy.regroups = part.accuracy.regroups && part.anchor != Anchor::none;
    std::rotate(pending_.begin(), pending_.end() - 1, pending_.end());
  }

  [[noreturn]] static void give_up(const Segment& segment) { give_up_at(segment, "where the optimum is taken"); }

  bool is_within(const Segment& segment, long width) const {
    if (segment.anchor != Anchor::none) return false;
    const bool touches_zero = segment.from <= Place() && segment.to >= Place();
    return touches_zero ? (segment.to - segment.from).exponent() < least_scale_ + 2 * options_.last_width
                        : relative_width(segment) < width;
  }

  void examine(const Segment& segment) {
    Evaluator evaluator(problem_.tape, segment, watch_);
    const Feasibility feasibility = checker_.feasibility(evaluator);
    if (feasibility.domain == Domain::nowhere) return parts_.push_back({segment, segment.is_point()});
    if (segment.is_point()) return examine_point(segment, feasibility.domain);
    if (options_.level && evaluator.lower(problem_.minimand) > options_.level) return parts_.push_back({segment});
    if (is_hopeless(segment, evaluator)) give_up(segment);
    if (feasibility.domain != Domain::everywhere) return examine_edge(segment, evaluator, feasibility);
    if (const int jump = evaluator.jump(problem_.minimand); jump != no_node)
      return examine_edge(segment, evaluator, {Domain::closed_edge, jump});
    examine_slope(segment, evaluator);
  }

  /// Turns without end, which go on so near the anchor while the values still swing.
  bool is_hopeless(const Segment& segment, Evaluator& evaluator) const {
    if (segment.anchor == Anchor::none || !options_.level) return false;
    const long depth =
        segment.ray() != 0 ? segment.other_end().exponent() : least_scale_ - (segment.to - segment.from).exponent();
    if (depth < least_hopeless_depth || !turns_without_end(problem_.tape, evaluator)) return false;
    const auto [least, most] = evaluator.limits(problem_.minimand);
    if (least > options_.level) return false;
    return !least || !most || *most - *least > options_.tolerance * abs(*most) + power_of_two(flat_slope);
  }

  void examine_point(Segment point, Domain domain) {
    if (domain == Domain::everywhere || cutter_.is_exhausted(point))
      return parts_.push_back({point, true, domain != Domain::open_edge});
    point.accuracy.bits *= 4;
    push({point});
  }

  void examine_edge(const Segment& segment, Evaluator& evaluator, const Feasibility& feasibility) {
    const int obstacle = evaluator.vanishing_factor(feasibility.obstacle);
    const std::optional<ScaledSeries> series = evaluator.series(obstacle);
    // An identity that the tape does not show has no roots to close in on. Kept powers are of polynomials that are not
    // 0.
    if (problem_.tape.powers() == Powers::expanded && !is_in_doubles() && series && is_lost_in_noise(*series) &&
        relative_width(segment) > turn_width && series->order > 8) {
      if (segment.accuracy.bits >= flat_bits) give_up(segment);
      return push({{segment.from, segment.to, segment.anchor, {segment.accuracy.order, flat_bits, true}}});
    }
    Segments parts = cutter_.cut_at_root(segment, obstacle);
    if (!parts.empty()) return push(std::move(parts));
    if (is_narrow_for_a_crossing(segment, evaluator) && settle_crossing(segment)) return;
    if (is_within(segment, options_.last_width))
      return parts_.push_back({segment, true, feasibility.domain == Domain::closed_edge});
    if (cutter_.is_exhausted(segment)) give_up(segment);
    push(cutter_.close_in(segment, evaluator, obstacle));
  }

  /// The value at the crossing must be known too, unless it oscillates there.
  bool is_narrow_for_a_crossing(const Segment& segment, Evaluator& evaluator) const {
    return is_within(segment, crossing_width) &&
           (is_within(segment, options_.last_width) || is_level_to_tolerance(evaluator) ||
            oscillates_within(problem_.tape, segment, watch_));
  }

  bool settle_crossing(const Segment& segment) {
    const std::optional<int> node = checker_.crossing(segment);
    if (!node) return false;
    bool feasible = false;
    for (const int sign : {-1, 1, 0}) {
      Evaluator evaluator(problem_.tape, segment, watch_, {*node, sign});
      const Domain domain = checker_.feasibility(evaluator).domain;
      if (domain != Domain::everywhere && domain != Domain::nowhere) return false;
      feasible = domain == Domain::everywhere;
    }
    parts_.push_back({segment, true, feasible});
    return true;
  }

  bool is_level_to_tolerance(Evaluator& evaluator) const {
    const std::optional<Rational> lower = evaluator.lower(problem_.minimand);
    const std::optional<Rational> upper = evaluator.upper(problem_.minimand);
    return lower && upper && 64 * (*upper - *lower) <= options_.tolerance * abs(*upper);
  }

  void examine_slope(const Segment& segment, Evaluator& evaluator) {
    if (is_within(segment, options_.last_width) || (is_within(segment, turn_width) && is_level_to_tolerance(evaluator)))
      return parts_.push_back({segment, true, true});
    const Domain domain = evaluator.domain(slope_);
    const std::optional<int> sign = evaluator.signs(slope_).single();
    if (domain == Domain::everywhere && sign) return parts_.push_back({segment, false, true, *sign});
    if (domain == Domain::nowhere && is_constant_to_rounding(segment, evaluator))
      return parts_.push_back({segment, false, true, 0});
    if (blur_anchor(segment, evaluator)) return;
    if (domain == Domain::nowhere || cutter_.is_exhausted(segment)) give_up(segment);
    const std::optional<ScaledSeries> series = domain == Domain::everywhere ? evaluator.series(slope_) : std::nullopt;
    if (series && is_lost_in_noise(*series)) return examine_flat(segment, evaluator, *series);
    if (series && segment.anchor == Anchor::none && bracket_turn(segment, *series)) return;
    int obstacle = domain == Domain::everywhere && evaluator.has_series(slope_) ? slope_ : evaluator.obstacle(slope_);
    if (obstacle != no_node) obstacle = evaluator.vanishing_factor(obstacle);
    Segments parts = obstacle == no_node ? Segments() : cutter_.cut_at_root(segment, obstacle);
    push(parts.empty() ? cutter_.close_in(segment, evaluator, obstacle) : std::move(parts));
  }

  /// For a root of 0, or asin(1), which have no slope.
  bool is_constant_to_rounding(const Segment& segment, Evaluator& evaluator) const {
    const std::optional<Rational> lower = evaluator.lower(problem_.minimand);
    const std::optional<Rational> upper = evaluator.upper(problem_.minimand);
    return lower && upper && *upper - *lower <= abs(*upper) * power_of_two(lost_bits - segment.accuracy.bits);
  }

  /// Counts a tiny segment as part of its anchor, if the minimand hardly changes on it.
  bool blur_anchor(const Segment& segment, Evaluator& evaluator) {
    const Segment closed{segment.from, segment.to, Anchor::none, segment.accuracy};
    if (segment.anchor == Anchor::none || segment.ray() != 0) return false;
    const long scale = segment.anchor_end().is_zero() ? least_scale_ : segment.anchor_end().exponent();
    if ((segment.to - segment.from).exponent() > scale + anchor_width) return false;
    const std::optional<Rational> lower = evaluator.lower(problem_.minimand);
    const std::optional<Rational> upper = evaluator.upper(problem_.minimand);
    if (!lower || !upper || (!is_level_to_tolerance(evaluator) && *upper - *lower > power_of_two(unseen_variation)))
      return false;
    parts_.push_back({closed, true, true});
    blurred_anchor_ = segment;
    return true;
  }

  bool is_in_doubles() const { return problem_.tape.sums() == Sums::kept; }

  /// Noise that is only rounding hides a turn, or a level part if the slope has no terms at all. More comes from a
  /// kink.
  void examine_noisy(const Segment& segment, Evaluator& evaluator, const ScaledSeries& slope) {
    const Rational drift = exact(slope.noise) * power_of_two(slope.exponent + least_scale_);
    const bool is_rounding = segment.ray() == 0 && is_level_to_tolerance(evaluator) &&
                             drift <= abs(evaluator.upper(problem_.minimand).value()) * power_of_two(rounding_in_rows);
    if (!is_rounding) return push(halves(segment));
    const long width = (segment.to - segment.from).exponent() - least_scale_;
    const bool is_turn = variation_of(slope) > 0 || width < narrowest_level_part;
    if (is_turn && width > widest_hidden_turn) give_up(segment);
    parts_.push_back(
        {is_turn ? Segment{segment.from, segment.to, Anchor::none, segment.accuracy} : segment, is_turn, true, 0});
  }

  void examine_flat(Segment segment, Evaluator& evaluator, const ScaledSeries& slope) {
    if (is_in_doubles()) return examine_noisy(segment, evaluator, slope);
    if (segment.accuracy.bits < flat_bits ||
        (slope.noise > slope.tail && relative_width(segment) < turn_width && segment.accuracy.bits < 8 * flat_bits)) {
      segment.accuracy = {std::max(segment.accuracy.order, 24), std::max(flat_bits, 2 * segment.accuracy.bits), true};
      return push({segment});
    }
    const bool is_tiny = slope.exponent < flat_slope;
    if (is_tiny || is_level_to_tolerance(evaluator)) return parts_.push_back({segment, false, true, 0});
    push(halves(segment));
  }

  /// One series shows the signs on both sides of its root.
  bool bracket_turn(const Segment& segment, const ScaledSeries& slope) {
    const std::optional<std::pair<double, double>> bracket = root_bracket(slope);
    const Segments parts = bracket ? cut_around(segment, *bracket) : Segments();
    if (parts.size() != 3) return false;
    const int after = slope.terms[1] > 0 ? 1 : -1;
    parts_.push_back({parts[0], false, true, -after});
    parts_.push_back({parts[2], false, true, after});
    push({parts[1]});
    return true;
  }

  ScalarProblem problem_;
  const TraceOptions& options_;
  Watch& watch_;
  int slope_;
  SegmentChecker checker_;
  Cutter cutter_;
  /// log2 of the narrowest window, or 0.
  long least_scale_ = 0;
  std::optional<Segment> blurred_anchor_;
  int since_blurred_anchor_ = 0;
  Segments pending_;
  std::vector<TracedPart> parts_;
};

Rational position_in(const Segment& extent) {
  constexpr long bits = 128;
  if (extent.is_point()) return extent.from.approximate(bits);
  const std::vector<Place> guesses = short_places_in(extent);
  return (guesses.empty() ? extent.at(0) : guesses.front()).approximate(bits);
}

/// Joins parts that agree, and puts a point between gaps that do not.
class ProfileBuilder {
 public:
  void add(const TracedPart& part) {
    if (reach_ < part.segment.from) add_gap({});
    if (part.is_point) {
      add_point(part);
    } else {
      add_gap({part.feasible, part.slope});
    }
    reach_ = part.segment.to;
    accuracy_ = part.segment.accuracy;
  }

  TracedProfile finish() {
    if (reach_.infinite <= 0) add_gap({});
    for (int k = 0; k < count(profile_.points); ++k) profile_.points[k].position = position_in(profile_.extents[k]);
    return std::move(profile_);
  }

 private:
  bool ends_with_gap() const { return profile_.gaps.size() > profile_.points.size(); }

  void add_gap(const Profile::Gap& gap) {
    if (ends_with_gap()) {
      const Profile::Gap& last = profile_.gaps.back();
      if (last.feasible == gap.feasible && last.slope == gap.slope) return;
      add_point({{reach_, reach_, Anchor::none, accuracy_}, true, last.feasible && gap.feasible});
    }
    profile_.gaps.push_back(gap);
  }

  void add_point(const TracedPart& part) {
    if (ends_with_gap()) {
      profile_.points.push_back({{}, true});
      profile_.extents.push_back(part.segment);
      profile_.holes.emplace_back();
    }
    Profile::Point& last = profile_.points.back();
    last.feasible = last.feasible && part.feasible;
    profile_.extents.back().to = part.segment.to;
    if (part.segment.is_point() && (!part.feasible || !profile_.holes.back()))
      profile_.holes.back() = part.segment.from;
  }

  TracedProfile profile_;
  Place reach_ = Place::infinity(-1);
  Accuracy accuracy_;
};

/// At a jump that is no exact place, a difference that is lost in the width of the extent counts as none.
void find_steps(const ScalarProblem& problem, TracedProfile& profile, int k, Watch& watch) {
  const Segment& extent = profile.extents[k];
  std::array<int, 2>& steps = profile.points[k].steps;
  if (const std::optional<Place>& place = profile.holes[k]) {
    for (const int side : {-1, 1}) {
      if (profile.gaps[Profile::Low{k, side}.gap()].feasible)
        steps.at(side < 0 ? 0 : 1) = step_beside(problem.tape, problem.minimand, *place, side, watch).value_or(0);
    }
    return;
  }
  Evaluator whole(problem.tape, extent, watch);
  if (whole.jump(problem.minimand) == no_node) return;
  const int pivot = whole.vanishing_factor(whole.jump(problem.minimand));
  const auto sign_at = [&](const Place& end) {
    return sign_at_point(problem.tape, pivot, end, extent.accuracy.bits, watch).value_or(0);
  };
  const int rightward = sign_at(extent.to);
  if (rightward * sign_at(extent.from) >= 0) give_up_at(extent, "whether the objective jumps");
  Evaluator at(problem.tape, extent, watch, {pivot, 0});
  for (const int side : {-1, 1}) {
    Evaluator beside(problem.tape, extent, watch, {pivot, side * rightward});
    if (beside.jump(problem.minimand) != no_node || at.jump(problem.minimand) != no_node)
      give_up_at(extent, "whether the objective jumps");
    const auto exceeds = [&](Evaluator& one, Evaluator& other) {
      return other.upper(problem.minimand) && one.lower(problem.minimand) > other.upper(problem.minimand);
    };
    steps.at(side < 0 ? 0 : 1) = int{exceeds(beside, at)} - int{exceeds(at, beside)};
  }
  profile.jumps.emplace(k, Assumption{pivot, rightward});
}

}  // namespace

TracedProfile trace(const ScalarProblem& problem, const Segments& windows, const TraceOptions& options, Watch& watch) {
  ProfileBuilder builder;
  Tracer tracer(problem, options, watch);
  for (const TracedPart& part : tracer.run(windows)) builder.add(part);
  TracedProfile profile = builder.finish();
  const bool may_jump = problem.tape.has_branch();
  for (int k = 0; k < count(profile.points); ++k) {
    const Profile::Point& point = profile.points[k];
    if (point.feasible && may_jump) find_steps(problem, profile, k, watch);
    const bool is_hole =
        !point.feasible && profile.holes[k] &&
        SegmentChecker(problem, watch).feasibility_at(*profile.holes[k], profile.extents[k].accuracy.bits) !=
            Domain::everywhere;
    if (!is_hole && point.steps == std::array{0, 0}) profile.holes[k].reset();
  }
  profile.left_out = std::move(tracer.left_out);
  return profile;
}

}  // namespace atomopt
