#include "provers/estimates.hpp"

#include "check/chart_builder.hpp"
#include "check/charts.hpp"
#include "provers/local_values.hpp"

namespace atomopt {
namespace {

/// As log2 of relative sizes: the widest sliver, and the width of a value that is known to the digits of a double.
constexpr long widest_sliver = -100;
constexpr long sharp_value = -56;
/// Of the brackets for values that a first look leaves blurred: those at roots, and at the edge of a root's domain.
constexpr long fine_bracket_bits = 256;

std::optional<Chart::Point> as_one_end(const Chart::Point& first, const Chart::Point& last, LocalValues& values) {
  const auto [from, to] = outer_extent(first.from, last.to);
  const Rational size = from <= Rational(0) && to >= Rational(0) ? Rational(1) : abs(from.value());
  if (to.value() - from.value() > size * power_of_two(widest_sliver) || values.oscillates_between(*from, *to))
    return std::nullopt;
  const bool is_closed = values.feasibility(*from, *to, Accuracy().bits + height_bits(*from)) <= Domain::closed_edge;
  return Chart::Point{first.from, last.to, is_closed ? Mark::feasible : Mark::outside};
}

/// The shortest decimal between the bounds.
Rational plainest_value(const Rational& lower, const Rational& upper) {
  if (lower <= 0 && upper >= 0) return 0;
  constexpr int double_digits = 15;
  Rational middle = (lower + upper) / 2;
  for (const int digits : {3, double_digits}) {
    if (Rational rounded = round_to_digits(middle, digits, Rounding::nearest); lower <= rounded && rounded <= upper)
      return rounded;
  }
  return middle;
}

/// False if the bounds were too far apart for the digits of a double.
bool set_value(ListedPoint& point, const Rational& from, const Rational& to, long bits, LocalValues& values) {
  const auto [lower, upper] = values.between(from, to, 2 * bits + height_bits(from));
  if (!lower || !upper) return false;
  point.value = plainest_value(*lower, *upper);
  return *upper - *lower <= abs(*upper) * power_of_two(sharp_value);
}

}  // namespace

std::optional<std::vector<FeasiblePart>> estimated_feasible_set(const ExpressionProblem& problem, const Chart& chart,
                                                                Watch& watch) {
  if (chart.gaps.front() == Mark::open || chart.gaps.back() == Mark::open) return std::nullopt;
  LocalValues values(problem, watch);
  Chart guessed{{}, {chart.gaps.front()}};
  for (int first = 0, last = 0; first < count(chart.points); first = ++last) {
    while (chart.gaps[last + 1] == Mark::open) ++last;
    std::optional<Chart::Point> point = chart.points[first];
    if (last > first || point->mark == Mark::open)
      point = chart.gaps[first] != chart.gaps[last + 1] ? as_one_end(*point, chart.points[last], values) : std::nullopt;
    if (!point) return std::nullopt;
    guessed.points.push_back(std::move(*point));
    guessed.gaps.push_back(chart.gaps[last + 1]);
  }
  return lists_of(guessed, Topic::feasible).parts;
}

void add_values(const ExpressionProblem& problem, Lists& lists, FindChart find_chart, Watch& watch) {
  watch.enter("evaluating the extrema");
  const ExpressionProblem function = charted_problem(problem, Topic::extrema);
  LocalValues values(function, watch);
  std::vector<ListedPoint*> blurred;
  std::vector<Extent> windows;
  for (std::vector<ListedPoint>* points : {&lists.minima, &lists.maxima}) {
    for (ListedPoint& point : *points) {
      if (set_value(point, point.from, point.to, ChartRequest::default_bits, values)) continue;
      blurred.push_back(&point);
      if (point.from != point.to) windows.push_back({point.from, point.to});
    }
  }
  const Chart fine = windows.empty()
                         ? Chart()
                         : find_chart(problem, {Topic::extrema, united(windows), fine_bracket_bits}, watch).proof.claim;
  for (ListedPoint* point : blurred) {
    const auto inner = std::ranges::upper_bound(fine.points, Place(point->from), {}, &Chart::Point::from);
    const bool is_found = inner != fine.points.end() && inner->to < point->to;
    const auto [from, to] = is_found ? outer_extent(inner->from, inner->to) : Extent{point->from, point->to};
    const Rational rough = point->value;
    const bool is_sharp = set_value(*point, from.value(), to.value(), 4 * fine_bracket_bits, values);
    // Samples of a long polynomial beside its root shrink with the bracket, and need not change their sign.
    if (!is_sharp && abs(point->value) < abs(rough) * power_of_two(-ChartRequest::default_bits)) point->value = 0;
  }
}

}  // namespace atomopt
