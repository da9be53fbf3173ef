#include "api/plot/sampling.hpp"

#include <algorithm>
#include <cmath>
#include "provers/local_values.hpp"

namespace atomopt {
namespace {

bool holds_point(const std::vector<FeasiblePart>& parts, const Rational& x) {
  const auto part =
      std::ranges::partition_point(parts, [&](const FeasiblePart& each) { return each.to && *each.to < x; });
  return part != parts.end() && part->from <= x;
}

}  // namespace

Range shown_range(const std::vector<FeasiblePart>& parts, std::vector<Rational> places) {
  for (const FeasiblePart& part : parts) {
    if (part.from) places.push_back(*part.from);
    if (part.to) places.push_back(*part.to);
  }
  if (places.empty()) places = {0};
  Range range{std::ranges::min(places), std::ranges::max(places)};
  const Rational room = range.width() > 0 ? range.width() : range.from == 0 ? Rational(5) : 2 * abs(range.from);
  const bool is_bounded_point = range.width() == 0 && !parts.empty() && parts.front().is_point;
  if (parts.empty() || !parts.front().from || is_bounded_point) range.from -= room;
  if (parts.empty() || !parts.back().to || is_bounded_point) range.to += room;
  return range;
}

// The bits rise until the errors vanish beside the spread of the values, so that a tiny function is a curve too.
Table tabulate_objective(const ExpressionProblem& problem, const std::vector<FeasiblePart>& parts, const Range& x) {
  Watch watch;
  LocalValues values(problem, watch);
  for (long bits = 128;; bits *= 4) {
    Table table;
    std::vector<Rational> all;
    std::vector<Rational> errors;
    for (int k = 0; k <= plot_steps; ++k) {
      const Rational at = x.at(Rational(k, plot_steps));
      const auto [lower, upper] = values.between(at, at, bits).in_sense(problem.sense());
      table.values.push_back(upper ? lower : std::nullopt);
      if (!lower || !upper) continue;
      all.push_back(*lower);
      errors.push_back(*upper - *lower);
      if (holds_point(parts, at)) table.heights.push_back(*lower);
    }
    if (table.heights.size() < 2) table.heights = std::move(all);
    std::ranges::sort(table.heights);
    constexpr long most_bits = 8192;
    if (errors.empty() || bits >= most_bits ||
        4096 * std::ranges::max(errors) <= table.heights.back() - table.heights.front())
      return table;
  }
}

Range shown_heights(const std::vector<Rational>& ascending) {
  if (ascending.empty()) return Range::of(0);
  const Range most =
      Range{ascending[ascending.size() / 10], ascending[ascending.size() - 1 - ascending.size() / 10]}.padded(2);
  return {std::max(most.from, ascending.front()), std::min(most.to, ascending.back())};
}

void pass_through(Table& table, const Range& x, const Rational& point, const Rational& value) {
  table.values[std::lround(std::clamp(x.share_at(point), 0.0, 1.0) * plot_steps)] = value;
}

}  // namespace atomopt
