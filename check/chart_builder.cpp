#include "check/chart_builder.hpp"

#include "check/places.hpp"
#include "check/proof.hpp"
#include "model/problem/profile.hpp"
#include "model/support/miscalculation.hpp"

namespace atomopt {
namespace {

/// Of a feasible point with a slope on at least one side.
Mark extremum_between(Mark before, Mark after) {
  const bool is_low =
      (before == Mark::outside || before == Mark::falling) && (after == Mark::outside || after == Mark::rising);
  const bool is_high =
      (before == Mark::outside || before == Mark::rising) && (after == Mark::outside || after == Mark::falling);
  if (is_low) return Mark::minimum;
  return is_high ? Mark::maximum : Mark::feasible;
}

bool is_slope(Mark mark) { return Mark::falling <= mark && mark <= Mark::rising; }

ListedPoint listed_at(const Chart::Point& point) {
  const auto [from, to] = outer_extent(point.from, point.to);
  ListedPoint listed{0, from.value(), to.value()};
  if (listed.from > 0 || listed.to < 0) listed.point = (listed.from + listed.to) / 2;
  return listed;
}

/// The intervals of the gaps with this mark, with the ends that belong to them. For the feasible set, lone points too.
std::vector<FeasiblePart> parts_marked(const Chart& chart, Mark wanted) {
  Profile profile;
  for (const Mark gap : chart.gaps) profile.gaps.push_back({gap == wanted});
  for (int k = 0; k < count(chart.points); ++k) {
    const Chart::Point& point = chart.points[k];
    const bool is_end = chart.gaps[k] == wanted || chart.gaps[k + 1] == wanted || wanted == Mark::feasible;
    const bool belongs = is_end && (wanted == Mark::zero ? point.mark == wanted : is_inside(point.mark));
    const Rational position = is_end ? listed_at(point).point : Rational();
    // A jump is the open end of an interval, which a gap of no width parts from the point itself.
    const auto add_gap_of_no_width = [&] {
      profile.gaps.insert(profile.gaps.begin() + count(profile.points), Profile::Gap());
    };
    if (point.jumps) {
      profile.points.push_back({position, false});
      add_gap_of_no_width();
    }
    const bool is_joined =
        (!point.jumps && chart.gaps[k] == wanted) || (!point.jumps_after && chart.gaps[k + 1] == wanted);
    profile.points.push_back({position, belongs && (is_joined || wanted == Mark::feasible)});
    if (point.jumps_after) {
      add_gap_of_no_width();
      profile.points.push_back({position, false});
    }
  }
  return profile.feasible_parts();
}

}  // namespace

Mark mark_of_sign(Topic topic, int sign) {
  return static_cast<Mark>(static_cast<int>(topic == Topic::roots ? Mark::zero : Mark::level) + sign);
}

Marks marks_around(Mark before, Mark at, Mark after) {
  if (before == after && (at == before || (at == Mark::feasible && is_slope(before)))) return {before};
  return {before, at, after};
}

void ChartBuilder::advance(const Place& place) {
  require(reach_ <= place, "the pieces overlap");
  if (reach_ == place) return;
  push_gap(Mark::open);
  reach_ = place;
}

void ChartBuilder::add_point(const Place& from, const Place& to, Mark mark) {
  advance(from);
  reach_ = to;
  if (!ends_with_point()) return chart_.points.push_back({from, to, mark});
  Mark& known = chart_.points.back().mark;
  confirm(known == Mark::open || known == mark, "a point of the chart");
  known = mark;
}

void ChartBuilder::add_gap(const Place& from, const Place& to, Mark mark) {
  advance(from);
  push_gap(mark);
  reach_ = to;
}

void ChartBuilder::add_break(const Place& at, std::optional<Mark> from_left) {
  advance(at);
  if (ends_with_point()) chart_.points.pop_back();
  chart_.points.push_back({at, at});
  from_left_ = from_left;
}

void ChartBuilder::push_gap(Mark after) {
  if (chart_.gaps.empty()) return chart_.gaps.push_back(after);
  if (!ends_with_point()) chart_.points.push_back({reach_, reach_});
  Chart::Point& point = chart_.points.back();
  const Mark before = chart_.gaps.back();
  const std::optional<Mark> from_left = std::exchange(from_left_, std::nullopt);
  point.jumps = from_left && is_slope(before) && is_inside(point.mark);
  const Mark approach = point.jumps ? from_left.value_or(before) : before;
  const std::optional<Mark> to_right = std::exchange(to_right_, std::nullopt);
  point.jumps_after = to_right && is_slope(after) && is_inside(point.mark);
  const Mark departure = point.jumps_after ? to_right.value_or(after) : after;
  if ((approach == Mark::open && point.jumps) || (departure == Mark::open && point.jumps_after))
    point.mark = Mark::open;
  if (approach == before && departure == after && marks_around(before, point.mark, after).size() == 1)
    return chart_.points.pop_back();
  if (point.mark == Mark::feasible && (is_slope(before) || is_slope(after)))
    point.mark = extremum_between(approach, departure);
  chart_.gaps.push_back(after);
}

Chart ChartBuilder::finish() {
  advance(Place::infinity(1));
  return std::move(chart_);
}

void add_marks(const ChartPiece& piece, const Marks& marks,
               const std::function<std::optional<int>(const Place&)>& sign_at, ChartBuilder& chart) {
  const Segment& segment = piece.segment;
  require(!marks.empty(), "its signs are not shown");
  if (marks.size() == 1) return chart.add_gap(segment.from, segment.to, marks.front());
  const auto& [from, to] = piece.bracket.value_or(std::pair(segment.from, segment.to));
  require(segment.from <= from && from <= to && to <= segment.to &&
              (from == to ? sign_at(from) == 0 : sign_at(from).value_or(0) * sign_at(to).value_or(0) < 0),
          "the bracket does not hold its point");
  chart.add_gap(segment.from, from, marks[0]);
  chart.add_point(from, to, marks[1]);
  chart.add_gap(to, segment.to, marks[2]);
}

std::vector<Extent> extents_where(const Chart& chart, bool (*passes)(Mark)) {
  std::vector<Extent> extents;
  const int last = count(chart.points);
  for (int k = 0; k <= last; ++k) {
    if (passes(chart.gaps[k]))
      extents.push_back(outer_extent(k > 0 ? chart.points[k - 1].from : Place::infinity(-1),
                                     k < last ? chart.points[k].to : Place::infinity(1)));
    if (k < last && passes(chart.points[k].mark))
      extents.push_back(outer_extent(chart.points[k].from, chart.points[k].to));
  }
  return united(std::move(extents));
}

Lists lists_of(const Chart& chart, Topic topic) {
  Lists lists;
  lists.open = extents_where(chart, [](Mark mark) { return mark == Mark::open; });
  lists.parts = parts_marked(chart, topic == Topic::feasible ? Mark::feasible : mark_of_sign(topic, 0));
  for (int k = 0; topic != Topic::feasible && k < count(chart.points); ++k) {
    const Chart::Point& point = chart.points[k];
    const auto [lesser, greater] = std::minmax(chart.gaps[k], chart.gaps[k + 1]);
    const bool is_alone = point.mark == Mark::feasible && lesser == Mark::outside && greater == Mark::outside;
    if (point.mark == Mark::minimum || is_alone) lists.minima.push_back(listed_at(point));
    if (point.mark == Mark::maximum || is_alone) lists.maxima.push_back(listed_at(point));
    if (point.mark != Mark::zero || lesser == Mark::zero || greater == Mark::zero) continue;
    lists.roots.emplace_back(listed_at(point)).crosses = lesser == Mark::negative && greater == Mark::positive;
  }
  return lists;
}

std::string_view status_of(const Chart& chart, Topic topic, const Lists& lists) {
  const bool has_inside =
      std::ranges::any_of(chart.gaps, is_inside) || std::ranges::any_of(chart.points, is_inside, &Chart::Point::mark);
  if (topic == Topic::feasible && has_inside) return "feasible";
  if (!lists.open.empty()) return "undecided";
  return has_inside ? "complete" : "infeasible";
}

}  // namespace atomopt
