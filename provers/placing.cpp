#include "provers/placing.hpp"

#include "check/chart_builder.hpp"
#include "duals/cover/feasible.hpp"
#include "model/support/miscalculation.hpp"
#include "provers/local_values.hpp"

namespace atomopt {
namespace {

using Extents = std::vector<Extent>;

/// As log2 of relative sizes: the error that a listed point may have, and the width from which a loose low is charted.
constexpr long listed_accuracy = -32;
constexpr long widest_loose_low = -10;
/// The ends of a place need few digits, and a tangency is not worth closing in on.
constexpr long place_bits = 8;
constexpr long place_width = -26;
/// The work of enclosures on a chart, and for each listed minimizer.
constexpr int segments_for_any_list = 400;
constexpr int segments_for_a_point = 120;

/// With short ends and a margin, so that another version of the checker finds its lows inside too.
Extent padded(Extent extent) {
  if (!extent.from && !extent.to) return extent;
  const Rational& end = extent.from ? *extent.from : extent.to.value();
  const bool has_width = extent.from && extent.to && *extent.from != *extent.to;
  if (!has_width && end == 0) return extent;
  const long by_size = binary_exponent(end) + listed_accuracy;
  const long by_width = has_width ? binary_exponent(*extent.to - *extent.from) - 3 : by_size;
  const long grid = end == 0 ? by_width : std::max(by_size, by_width);
  const Rational margin = power_of_two(grid);
  if (extent.from) extent.from = round_to_grid(*extent.from, grid, Rounding::down) - margin;
  if (extent.to) extent.to = round_to_grid(*extent.to, grid, Rounding::up) + margin;
  return extent;
}

Extents all_padded(Extents extents) {
  for (Extent& extent : extents) extent = padded(std::move(extent));
  return united(std::move(extents));
}

bool is_wide(const Extent& extent) {
  if (!extent.from || !extent.to) return true;
  const Rational size = *extent.from <= 0 && *extent.to >= 0 ? Rational(1) : abs(*extent.from);
  return *extent.to - *extent.from > size * power_of_two(widest_loose_low);
}

class Placing {
 public:
  Placing(const Minimizers& where, const Lows& lows, const std::function<ExpressionProblem()>& make_problem,
          Request& request)
      : where_(where), lows_(lows), make_problem_(make_problem), request_(request), places_{all_padded(lows.extents)} {
    for (const FeasiblePart& interval : where.intervals) intervals_.push_back({interval.from, interval.to});
  }

  /// Charts the places that hold nothing of the list, and those that may hide more than is listed.
  void narrow_down(FindChart find_chart, bool is_expanded) {
    const Extents loose = united(lows_.loose);
    Extents windows;
    for (const Extent& place : places_.extents) {
      const bool may_hide = first_meeting(loose, place) != nullptr && is_wide(place) && has_cheap_chart();
      if (may_hide || !holds_listed(place)) windows.push_back(place);
    }
    if (windows.empty()) return;
    const int segments = segments_for_any_list + segments_for_a_point * count(where_.points);
    const ChartRequest asked{Topic::feasible, std::move(windows), place_bits, place_width, segments, is_expanded};
    ChartProof found = find_chart(sublevel_problem(problem(), lows_.upper), asked, request_.watch).proof;
    places_ = {all_padded(remaining_lows(lows_, &found.claim)), std::move(found.parts.front())};
    shown_low_ = extents_where(found.claim, is_inside);
  }

  /// Whether a point that is as good as the upper bound has been shown to lie in a place without a listed one.
  bool misses_a_place() const {
    return std::ranges::any_of(places_.extents, [&](const Extent& place) {
      return first_meeting(shown_low_, place) != nullptr && !holds_listed(place);
    });
  }

  Places finish(const Rational& lower) {
    add_what_is_listed(lower);
    Extents& places = places_.extents;
    Extents kept;
    for (bool is_waiting = false; Extent & place : places) {
      const bool has_own = holds_listed(place);
      if (kept.empty() || (has_own && !is_waiting)) {
        kept.push_back(std::move(place));
        is_waiting = !has_own;
      } else {
        kept.back().to = std::move(place.to);
        is_waiting = is_waiting && !has_own;
      }
    }
    places = std::move(kept);
    return std::move(places_);
  }

 private:
  const ExpressionProblem& problem() { return problem_ ? *problem_ : problem_.emplace(make_problem_()); }

  bool has_cheap_chart() {
    const std::optional<Problem> plain = problem().polynomial();
    return !plain || has_cheap_boundary(*plain);
  }

  bool holds_listed(const Extent& place) const {
    const auto first = place.from ? std::ranges::lower_bound(where_.points, *place.from) : where_.points.begin();
    return (first != where_.points.end() && (!place.to || *first <= *place.to)) ||
           first_meeting(intervals_, place) != nullptr || std::ranges::any_of(where_.directions, [&](int direction) {
             return direction < 0 ? !place.from : !place.to;
           });
  }

  /// What ties to the tolerance is listed, and may yet lie above the upper bound.
  void add_what_is_listed(const Rational& lower) {
    Extents more = all_padded(intervals_);
    std::optional<LocalValues> values;
    for (const Rational& point : where_.points) {
      if (first_meeting(places_.extents, {point, point}) != nullptr) continue;
      const Extent& near = more.emplace_back(padded({point, point}));
      if (!values) values.emplace(problem(), request_.watch);
      const long bits = Accuracy().bits - 2 * binary_exponent(request_.tolerance);
      const Rational slack =
          4 * std::max(request_.tolerance * abs(lows_.upper), 4 * (lows_.upper - lower)) + least_told_from_zero();
      // At a jump, it may be only the limit that ties.
      const Rational reach = near.from == near.to ? power_of_two(-bits) : Rational(0);
      confirm(values->between(near.from.value() - reach, near.to.value() + reach, bits).lower <= lows_.upper + slack,
              "a minimizer");
    }
    if (more.empty() && where_.directions.empty()) return;
    Extents& places = places_.extents;
    more.insert(more.end(), places.begin(), places.end());
    places = united(std::move(more));
    for (const int direction : where_.directions) {
      const std::optional<Rational> end = places.empty()  ? Rational(0)
                                          : direction < 0 ? places.front().from
                                                          : places.back().to;
      if (!end) continue;
      const Rational far = direction * (2 * abs(*end) + 1);
      places.insert(direction < 0 ? places.begin() : places.end(), direction < 0 ? Extent{{}, far} : Extent{far});
    }
  }

  const Minimizers& where_;
  const Lows& lows_;
  const std::function<ExpressionProblem()>& make_problem_;
  Request& request_;
  std::optional<ExpressionProblem> problem_;
  Extents intervals_;
  Places places_;
  Extents shown_low_;
};

}  // namespace

void add_places(Outcome& outcome, const Lows& lows, const std::function<ExpressionProblem()>& problem,
                FindChart find_chart, Request& request) {
  Placing placing(outcome.where, lows, problem, request);
  if (!outcome.where.has_more)
    placing.narrow_down(find_chart, std::holds_alternative<UnivariateProof>(outcome.content.proof));
  outcome.misses_a_place = placing.misses_a_place();
  outcome.content.places = placing.finish(outcome.claim().bounds.lower.value());
}

}  // namespace atomopt
