#include "provers/balls/locating.hpp"

#include "check/waves.hpp"
#include "provers/balls/low_values.hpp"
#include "provers/balls/proposals.hpp"
#include "provers/balls/turns.hpp"

namespace atomopt {
namespace {

/// As log2 of the size of a point, and of the width of an interval.
constexpr long point_margin = -36;
constexpr long interval_margin = -4;
/// Low spots are narrow, so few terms do.
constexpr int order_in_low_spots = 10;
/// Where the minimizers are endless, this finds a few dozen.
constexpr int segments_for_some_points = 400;

/// With a margin, so that a minimizer at an end lies inside.
Segment with_margin(Segment spot) {
  if (spot.to < spot.from) std::swap(spot.from, spot.to);
  if (spot.ray() != 0) return spot;
  const long size =
      spot.is_point() ? spot.from.exponent() + point_margin : (spot.to - spot.from).exponent() + interval_margin;
  const long bits = 64 + std::max({spot.from.exponent() - size, spot.to.exponent() - size, 0L});
  spot.from = round_to_grid(spot.from.approximate(bits), size, Rounding::down) - power_of_two(size);
  spot.to = round_to_grid(spot.to.approximate(bits), size, Rounding::up) + power_of_two(size);
  return spot;
}

Segments low_spots(const std::vector<ClosedSegment>& cover, const Rational& level, const Rational& ceiling) {
  Segments spots;
  for (const ClosedSegment& closed : cover) {
    const Segment& segment = closed.piece.segment;
    const Accuracy accuracy{std::max(segment.accuracy.order, order_in_low_spots), segment.accuracy.bits,
                            segment.accuracy.regroups};
    if (closed.plain_floor && *closed.plain_floor <= level) {
      spots.push_back(with_margin({segment.from, segment.to, Anchor::none, accuracy}));
      continue;
    }
    const auto place_at = [&](double t) {
      return t == 0 && segment.ray() != 0 ? segment.anchor_end() : segment.at(exact(t));
    };
    for (const SeriesFloor& series : closed.series) {
      for (const auto& [from, to] : series.low_spans(level, ceiling))
        spots.push_back(with_margin(
            {place_at(from), place_at(to), Anchor::none, {order_in_low_spots, accuracy.bits, accuracy.regroups}}));
    }
  }
  return spots;
}

Segments windows_over(Segments spots) {
  std::ranges::sort(spots, {}, &Segment::from);
  Segments windows;
  for (int first = 0, next = 0; first < count(spots); first = next) {
    Segment joined = spots[first];
    for (next = first + 1; next < count(spots) && spots[next].from <= joined.to; ++next) {
      joined.to = std::max(joined.to, spots[next].to);
      joined.accuracy.bits = std::max(joined.accuracy.bits, spots[next].accuracy.bits);
      joined.accuracy.regroups = joined.accuracy.regroups || spots[next].accuracy.regroups;
    }
    std::ranges::move(segments_between(joined.from, joined.to, joined.accuracy), std::back_inserter(windows));
  }
  return windows;
}

/// The profile takes all above the level for infeasible, and so misses a limit that gets below it only within the
/// extent of its point.
std::vector<Profile::Low> all_lows(const ScalarProblem& problem, const TracedProfile& profile, Watch& watch) {
  std::vector<Profile::Low> lows = profile.lows();
  for (int k = 0; k < count(profile.points); ++k) {
    const Segment& extent = profile.extents[k];
    for (const Profile::Low low : {Profile::Low{k, -1}, Profile::Low{k, 1}}) {
      if (profile.points[k].feasible || extent.is_point() || profile.gaps[low.gap()].feasible) continue;
      const Place& end = low.side < 0 ? extent.from : extent.to;
      if (SegmentChecker(problem, watch).feasibility_at(end, extent.accuracy.bits) == Domain::everywhere)
        lows.push_back(low);
    }
  }
  std::ranges::sort(lows);
  return lows;
}

std::vector<Profile::Low> ties_among(const std::vector<LowValue>& values, const Profile& profile,
                                     const Rational& level) {
  std::vector<Profile::Low> ties;
  for (int k = 0; k < count(values); ++k) {
    const LowValue& value = values[k];
    // Past such a hole the minimand falls on, to a low that ties as well.
    const int next = k - value.low.side;
    const bool is_on_the_way = profile.falls_past(value.low) && next >= 0 && next < count(values) &&
                               values[next].lower <= level && std::abs(values[next].low.point - value.low.point) == 1 &&
                               values[next].upper < value.lower;
    if (value.lower <= level && !is_on_the_way) ties.push_back(value.low);
  }
  return ties;
}

/// Whether the minimand turns without end toward some place, between the optimum and values well above it.
bool swings_to_the_level(const ScalarProblem& problem, const std::vector<ClosedSegment>& cover,
                         const TraceOptions& options, Watch& watch) {
  const Rational& level = options.level.value();
  return has_wave(problem.tape) && std::ranges::any_of(cover, [&](const ClosedSegment& closed) {
           if (!closed.plain_floor || *closed.plain_floor > level) return false;
           const Segment& whole = closed.piece.segment;
           const auto segment = whole.anchor == Anchor::none ? crowded_part(problem.tape, whole, watch) : whole;
           if (!segment) return false;
           Evaluator evaluator(problem.tape, regrouping(*segment), watch);
           const auto [least, most] = evaluator.limits(problem.minimand);
           return least <= level && (!most || *most > level + abs(level) * options.tolerance) &&
                  turns_without_end(problem.tape, evaluator);
         });
}

/// Beside what is left out, the profile only seems to end.
bool borders_on_what_is_left_out(const TracedProfile& profile, const Profile::Low& low) {
  return profile.is_finite(low) && std::ranges::any_of(profile.left_out, [&](const Segment& rest) {
           return rest.from <= profile.extents[low.point].to && profile.extents[low.point].from <= rest.to;
         });
}

/// Nothing if the profile shows no minimizer, or leaves out a part that may be better than those it shows.
std::optional<Located> located_in(const TracedProfile& profile, const ScalarProblem& problem, SegmentSearch& search,
                                  const TraceOptions& options, Watch& watch) {
  const Rational& tolerance = options.tolerance;
  const Rational& level = options.level.value();
  const Rational ceiling = search.incumbent().ceiling().value();
  const Rational floor = search.lower_bound().value();
  std::vector<LowValue> values;
  for (const Profile::Low& low : all_lows(problem, profile, watch)) {
    if (borders_on_what_is_left_out(profile, low)) continue;
    std::optional<LowValue> value = value_near(problem, profile, low, tolerance, watch);
    if (value && value->lower <= level && value->upper >= floor) values.push_back(std::move(*value));
  }
  if (values.empty()) return std::nullopt;
  const LowValue& best = *std::ranges::min_element(values, {}, &LowValue::upper);
  // Beside an optimum that is 0 as far as is known, a value that is only estimated may be 0 too.
  for (LowValue& value : values) {
    if (!value.is_enclosed && floor <= 0 && ceiling >= 0) value.lower = floor;
  }
  const std::vector<Profile::Low> ties = part_points_from_limits(
      problem, profile, ties_among(values, profile, best.upper + tolerance * abs(best.upper)), watch);
  Minimizers where(profile, ties);
  where.has_more = !profile.left_out.empty() || std::ranges::any_of(profile.extents, [&](const Segment& extent) {
    return oscillates_within(problem.tape, extent, watch);
  });
  for (const Profile::Low& low : {ties.front(), ties[ties.size() / 2], ties.back()}) {
    if (!profile.left_out.empty() && profile.is_finite(low) && !reaches_what_is_left_out(problem, profile, low, watch))
      return std::nullopt;
  }
  if (best.low.side == 0) {
    const Segment& extent = profile.extents[best.low.point];
    for (const Place& place : extent.is_point() ? std::vector{extent.from} : short_places_in(extent))
      search.incumbent().offer(place, extent.accuracy.bits);
  }
  return Located{std::move(where), best.is_enclosed ? (best.lower + best.upper) / 2 : best.upper};
}

}  // namespace

Located locate_minimizers(const ScalarProblem& problem, SegmentSearch& search, const Rational& tolerance,
                          Watch& watch) {
  watch.enter("locating the minimizers");
  const Rational ceiling = search.incumbent().ceiling().value();
  TraceOptions options{ceiling + tolerance * abs(ceiling), tolerance};
  const Segments windows = windows_over(low_spots(search.closed(), options.level.value(), ceiling));
  Stopped doubt = unresolved_at(search.incumbent().witness().segment, "where the optimum is taken");
  bool are_too_many = swings_to_the_level(problem, search.closed(), options, watch);
  for (const Segment& window : windows) {
    if (are_too_many || !has_wave(problem.tape)) break;
    are_too_many =
        window.anchor == Anchor::none && needs_too_many_pieces(problem, window, options.level.value(), watch);
    if (are_too_many) doubt = too_many_turns(window, "where the optimum is taken");
  }
  for (const std::optional<int> most_segments : {std::optional<int>(), {segments_for_some_points}}) {
    if (most_segments ? !has_wave(problem.tape) : are_too_many) continue;
    options.most_segments = most_segments;
    try {
      if (std::optional<Located> found =
              located_in(trace(problem, windows, options, watch), problem, search, options, watch))
        return std::move(*found);
    } catch (const Stopped& stopped) {
      if (is_interruption(stopped.reason)) throw;
      doubt = stopped;
    }
  }
  throw std::move(doubt);
}

}  // namespace atomopt
