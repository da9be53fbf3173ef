#include "provers/balls/low_values.hpp"

#include "check/segments.hpp"
#include "provers/balls/turns.hpp"
#include "provers/outcome.hpp"

namespace atomopt {
namespace {

/// As log2 of a relative width: how narrow an irrational boundary is made to that end.
constexpr long parting_width = -1000;
/// In bits, how near a limit is approached. Slow ones, such as that of 1 / log(x), need the greater depths.
constexpr long first_depth = 128;
constexpr long most_depth = 8192;
constexpr int order_near_ties = 12;

/// The extent of a low, or for a limit at an exact place or far out, the last 2^-depth of the way there.
Segment segment_near(const TracedProfile& profile, const Profile::Low& low, long depth, int order) {
  Segment segment = profile.is_finite(low) ? profile.extents[low.point] : Segment();
  segment.accuracy = {std::max(segment.accuracy.order, order), std::max(segment.accuracy.bits, depth),
                      low.side != 0 && depth > first_depth};
  const std::optional<Place> hole = profile.is_finite(low) ? profile.holes[low.point] : std::nullopt;
  if (hole) segment.from = segment.to = *hole;
  if (!profile.is_finite(low)) {
    segment.from = segment.to = Place(-low.side * power_of_two(depth));
    (low.side < 0 ? segment.to : segment.from) = Place::infinity(-low.side);
    segment.anchor = low.side < 0 ? Anchor::to : Anchor::from;
  } else if (segment.is_point() && low.side != 0) {
    (low.side < 0 ? segment.from : segment.to) =
        segment.from + Place(low.side * power_of_two(segment.from.exponent() - depth));
    segment.anchor = low.side < 0 ? Anchor::to : Anchor::from;
  } else {
    segment.accuracy.order = depth > first_depth ? order : 6;
  }
  return segment;
}

std::optional<LowValue> enclosed_on(const ScalarProblem& problem, const TracedProfile& profile, const Profile::Low& low,
                                    const Segment& segment, Watch& watch) {
  const auto jump = profile.jumps.find(low.point);
  Evaluator evaluator(
      problem.tape, segment, watch,
      jump != profile.jumps.end() ? Assumption{jump->second.node, jump->second.sign * low.side} : Assumption());
  const auto [lower, upper] = segment.accuracy.regroups
                                  ? evaluator.limits(problem.minimand)
                                  : std::pair(evaluator.lower(problem.minimand), evaluator.upper(problem.minimand));
  return lower && upper ? std::optional(LowValue{low, *lower, *upper}) : std::nullopt;
}

bool is_limit(const Profile::Low& low) { return low.side != 0; }

/// Across a pole, tanh(tan u) has the range [-1, 1]. On the side of the limit, the divisor has the sign that it has at
/// that end of the extent.
LowValue on_its_side(const ScalarProblem& problem, const LowValue& across, const Segment& extent, Watch& watch) {
  if (!is_limit(across.low) || extent.anchor != Anchor::none) return across;
  Evaluator whole(problem.tape, extent, watch);
  if (whole.obstacle(problem.minimand) == no_node) return across;
  const int pivot = whole.vanishing_factor(whole.obstacle(problem.minimand));
  const Place& end = across.low.side < 0 ? extent.from : extent.to;
  const int sign =
      Evaluator(problem.tape, {end, end, Anchor::none, extent.accuracy}, watch).signs(pivot).single().value_or(0);
  if (sign == 0 || whole.domain(pivot) != Domain::everywhere) return across;
  Evaluator beside(problem.tape, extent, watch, {pivot, sign});
  return {across.low, std::max(across.lower, beside.lower(problem.minimand).value_or(across.lower)),
          std::min(across.upper, beside.upper(problem.minimand).value_or(across.upper))};
}

bool has_points_and_limits(const std::vector<Profile::Low>& lows) {
  return std::ranges::any_of(lows, is_limit) && !std::ranges::all_of(lows, is_limit);
}

void drop_beaten(const ScalarProblem& problem, const TracedProfile& profile, long depth,
                 std::vector<Profile::Low>& ties, Watch& watch) {
  std::vector<LowValue> values;
  // Of the feasible points, and of the limits.
  std::array<std::optional<Rational>, 2> least;
  for (const Profile::Low& low : ties) {
    std::optional<LowValue> value =
        enclosed_on(problem, profile, low, segment_near(profile, low, depth, order_near_ties), watch);
    if (!value) continue;
    std::optional<Rational>& of_its_kind = least.at(is_limit(low) ? 1 : 0);
    of_its_kind = std::min(of_its_kind.value_or(value->upper), value->upper);
    values.push_back(std::move(*value));
  }
  for (const LowValue& value : values) {
    const std::optional<Rational>& rival = least.at(is_limit(value.low) ? 0 : 1);
    if (rival && value.lower > *rival) std::erase(ties, value.low);
  }
}

/// The extent stays as it is unless a closer look finds just one such point in it.
void narrow_extent(const ScalarProblem& problem, Segment& extent, Watch& watch) {
  if (extent.is_point() || oscillates_within(problem.tape, extent, watch)) return;
  TraceOptions options{{}, power_of_two(parting_width)};
  // Around a turn the values vary with the square of the width or less, and a flat one is dear to close in on.
  Evaluator evaluator(problem.tape, extent, watch);
  if (SegmentChecker(problem, watch).feasibility(evaluator).domain != Domain::everywhere ||
      evaluator.jump(problem.minimand) != no_node)
    options.last_width = parting_width;
  try {
    Segments found = trace(problem, {extent}, options, watch).extents;
    std::erase_if(found, [&](const Segment& each) {
      return each.is_point() && (each.from == extent.from || each.to == extent.to);
    });
    if (found.size() == 1) extent = found.front();
  } catch (const Stopped& stopped) {
    if (is_interruption(stopped.reason)) throw;
  }
}

/// A slope that is tiny and yet not 0 marks a point far out on a tail, whose value only looks like the limit.
void refuse_points_on_tails(ScalarProblem& problem, const TracedProfile& profile, const std::vector<Profile::Low>& ties,
                            Watch& watch) {
  const int slope = add_slope(problem.tape, problem.minimand);
  const Rational tiny = power_of_two(-parting_bits / 2);
  for (const Profile::Low& low : ties) {
    if (is_limit(low) || !profile.extents[low.point].is_point()) continue;
    const Segment& point = profile.extents[low.point];
    Evaluator evaluator(problem.tape, point, watch);
    if (evaluator.domain(slope) != Domain::everywhere || evaluator.signs(slope).zero) continue;
    if (evaluator.lower(slope) > -tiny && evaluator.upper(slope).value_or(tiny) < tiny)
      give_up_at(point, "whether the optimum is attained");
  }
}

}  // namespace

std::optional<LowValue> value_near(const ScalarProblem& problem, const TracedProfile& profile, const Profile::Low& low,
                                   const Rational& tolerance, Watch& watch) {
  constexpr int order = 32;
  const long last_depth = most_depth - 4 * binary_exponent(tolerance);
  for (long depth = first_depth;; depth *= 4) {
    const Segment segment = segment_near(profile, low, depth, order);
    std::optional<LowValue> value = enclosed_on(problem, profile, low, segment, watch);
    const bool is_last = 4 * depth > last_depth;
    if (value && 16 * (value->upper - value->lower) <= tolerance * abs(value->upper)) return value;
    if (value && (is_last || (depth > first_depth && value->lower.sign() != value->upper.sign())))
      return profile.jumps.contains(low.point) ? *value : on_its_side(problem, *value, segment, watch);
    if (!is_last) continue;
    // A hole that is no exact place has no range, but the end of its extent has nearly its value.
    if (!profile.is_finite(low) || segment.anchor != Anchor::none) return std::nullopt;
    const Place& end = low.side < 0 ? segment.from : segment.to;
    value = enclosed_on(problem, profile, low, {end, end, Anchor::none, segment.accuracy}, watch);
    if (value) value->is_enclosed = false;
    return value;
  }
}

std::vector<Profile::Low> part_points_from_limits(const ScalarProblem& whole, const TracedProfile& traced,
                                                  std::vector<Profile::Low> ties, Watch& watch) {
  if (!has_points_and_limits(ties)) return ties;
  ScalarProblem problem = whole;
  TracedProfile profile = traced;
  // Without its constant term, 1 - exp(-x^2) shows its difference from the limit in the first digits.
  const Combination minimand = problem.tape.opened(problem.minimand);
  problem.minimand = problem.tape.add(minimand - Polynomial(minimand.polynomial.coefficient(0)));
  drop_beaten(problem, profile, parting_bits / 8, ties, watch);
  if (!has_points_and_limits(ties)) return ties;
  if (problem.tape.sums() == Sums::kept)
    throw Stopped{StopReason::unresolved, "doubles do not tell whether the optimum is attained"};
  for (const Profile::Low& low : ties) {
    if (profile.is_finite(low) && !profile.holes[low.point]) narrow_extent(problem, profile.extents[low.point], watch);
  }
  drop_beaten(problem, profile, parting_bits, ties, watch);
  if (has_points_and_limits(ties)) refuse_points_on_tails(problem, profile, ties, watch);
  return ties;
}

bool reaches_what_is_left_out(const ScalarProblem& problem, const TracedProfile& profile, const Profile::Low& low,
                              Watch& watch) {
  Segment extent = profile.extents[low.point];
  extent.accuracy.regroups = false;
  narrow_extent(problem, extent, watch);
  extent.accuracy = {order_near_ties, std::max(extent.accuracy.bits, parting_bits)};
  const std::optional<LowValue> value = enclosed_on(problem, profile, low, extent, watch);
  return value && std::ranges::all_of(profile.left_out, [&](Segment rest) {
           rest.accuracy = {order_near_ties, parting_bits, true};
           Evaluator evaluator(problem.tape, rest, watch);
           if (!turns_without_end(problem.tape, evaluator) && !has_too_many_turns(problem.tape, rest, watch))
             return true;
           const std::optional<Rational> floor = evaluator.lower(problem.minimand);
           // A value that is told from 0, however tiny, does not tie with 0.
           const Rational blur = value->lower <= 0 && value->upper >= 0 ? power_of_two(-parting_bits / 4) : Rational(0);
           return floor && value->lower <= *floor + abs(*floor) * power_of_two(parting_width) + blur;
         });
}

}  // namespace atomopt
