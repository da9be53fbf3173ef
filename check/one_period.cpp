#include "check/one_period.hpp"

#include "check/places.hpp"

namespace atomopt {
namespace {

constexpr int most_turns = 20'000;
constexpr int most_periods_from_zero = 1 << 20;

/// The listed period, mirrored if need be so that it runs to the right.
struct Seams {
  explicit Seams(const Period& period)
      : start(period.ray.direction * period.ray.start),
        end(start + period.length()),
        blur((abs(start) + period.at_most) * power_of_two(-seam_bits)) {}

  Rational start;
  Rational end;
  Rational blur;
};

void mirror(ListedPoint& point) { point = {-point.point, -point.to, -point.from, point.value, point.crosses}; }

void mirror(FeasiblePart& part) {
  const auto negated = [](const std::optional<Rational>& end) { return end ? std::optional(-*end) : std::nullopt; };
  part = {negated(part.to), negated(part.from), part.to_closed, part.from_closed, part.is_point};
}

template <class Item>
void turn_rightward(std::vector<Item>& items, const Period& period) {
  if (period.ray.direction > 0) return;
  std::ranges::reverse(items);
  for (Item& item : items) mirror(item);
}

/// Nothing if it only touches the period, since its image then reaches the other end from inside.
std::optional<FeasiblePart> clipped(FeasiblePart part, const Period& period) {
  const auto [start, end, blur] = Seams(period);
  const bool includes_start = !period.ray.excludes_start;
  if (!part.from || !part.to || *part.to - *part.from > period.at_most + blur)
    return period.ray.bounds.empty() ? FeasiblePart() : FeasiblePart{start, {}, includes_start};
  const Rational from = *part.from;
  const Rational to = *part.to;
  const bool starts_before = from < start - blur;
  const bool ends_after = to > end + blur;
  // Where the ray leaves out its start, only the end of the period stands for that point.
  const bool owns_end = !includes_start && part.from_closed;
  if ((starts_before && to <= start + blur) || from > end + blur || (ends_after && from >= end - blur && !owns_end))
    return std::nullopt;
  if (starts_before) part = {start, to, includes_start, part.to_closed};
  if (ends_after) part = {part.from, std::max(from, end), part.from_closed, true};
  return part;
}

}  // namespace

Extent window_around(const Period& period) {
  const long grid = binary_exponent(period.at_most) - 6;
  const auto [from, to] =
      std::minmax({period.ray.start, Rational(period.ray.start + period.ray.direction * period.at_most)});
  return {round_to_grid(from, grid, Rounding::down) - power_of_two(grid),
          round_to_grid(to, grid, Rounding::up) + power_of_two(grid)};
}

std::optional<Period> if_listable(std::optional<Period> period) {
  const bool is_past_limits =
      period && (period->turns > most_turns || abs(period->ray.start) > most_periods_from_zero * period->at_most);
  return is_past_limits ? std::nullopt : std::move(period);
}

void keep_one_period(std::vector<ListedPoint>& points, const Period& period) {
  const Seams seams(period);
  const Rational first = seams.start + (period.ray.excludes_start ? seams.blur : -seams.blur);
  turn_rightward(points, period);
  std::erase_if(points,
                [&](const ListedPoint& each) { return each.point < first || each.from > seams.end + 2 * seams.blur; });
  for (int k = count(points) - 2; k >= 0; --k) {
    const ListedPoint& last = points.back();
    if (last.from <= points[k].to + period.at_most && points[k].from + period.at_least <= last.to) points.pop_back();
  }
  turn_rightward(points, period);
}

void keep_one_period(std::vector<FeasiblePart>& parts, const Period& period) {
  const Rational blur = Seams(period).blur;
  std::vector<ListedPoint> points;
  for (const FeasiblePart& part : parts) {
    // Their brackets are gone, and far narrower than this.
    const Rational reach = blur * power_of_two(-seam_bits / 2);
    if (part.is_point) points.push_back({part.from.value(), part.from.value() - reach, part.from.value() + reach});
  }
  keep_one_period(points, period);
  turn_rightward(parts, period);
  for (const FeasiblePart& part : std::exchange(parts, {})) {
    std::optional<FeasiblePart> kept = part.is_point ? std::nullopt : clipped(part, period);
    if (kept) parts.push_back(std::move(*kept));
  }
  turn_rightward(parts, period);
  for (const ListedPoint& each : points) parts.push_back({each.point, each.point, true, true, true});
  std::ranges::sort(parts, {}, [](const FeasiblePart& part) { return std::tie(part.from, part.to); });
}

void keep_one_period(Lists& lists, const Period& period) {
  for (std::vector<ListedPoint>* points : {&lists.minima, &lists.maxima, &lists.roots})
    keep_one_period(*points, period);
  keep_one_period(lists.parts, period);
  const auto [start, end, blur] = Seams(period);
  const int direction = period.ray.direction;
  const auto [from, to] =
      std::minmax({Rational(direction * (start - 4 * blur)), Rational(direction * (end + 4 * blur))});
  lists.open = intersection(lists.open, {{from, to}});
}

}  // namespace atomopt
