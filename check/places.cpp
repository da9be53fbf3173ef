#include "check/places.hpp"

#include "check/chart_builder.hpp"
#include "check/proof.hpp"

namespace atomopt {
namespace {

std::optional<Rational> outer_end(const Place& end, Rounding outward) {
  if (end.infinite != 0) return std::nullopt;
  return end.pis == 0 ? end.rational : end.approximate(Accuracy().bits + height_bits(end.rational), outward);
}

bool ends_before(const Extent& one, const Extent& other) { return one.to && (!other.to || *one.to < *other.to); }

}  // namespace

Extent outer_extent(const Place& from, const Place& to) {
  return {outer_end(from, Rounding::down), outer_end(to, Rounding::up)};
}

std::vector<Extent> united(std::vector<Extent> extents) {
  if (extents.size() < 2) return extents;
  std::ranges::sort(extents, {}, &Extent::from);
  std::vector<Extent> set;
  for (Extent& extent : extents) {
    if (set.empty() || lies_before(set.back(), extent)) {
      set.push_back(std::move(extent));
    } else if (ends_before(set.back(), extent)) {
      set.back().to = std::move(extent.to);
    }
  }
  return set;
}

std::vector<Extent> intersection(const std::vector<Extent>& one, const std::vector<Extent>& other) {
  std::vector<Extent> both;
  for (auto a = one.begin(), b = other.begin(); a != one.end() && b != other.end(); ++(ends_before(*a, *b) ? a : b)) {
    if (meet(*a, *b)) both.push_back({std::max(a->from, b->from), (ends_before(*a, *b) ? a : b)->to});
  }
  return both;
}

const Extent* first_meeting(const std::vector<Extent>& set, const Extent& extent) {
  const auto found = std::ranges::partition_point(set, [&](const Extent& each) { return lies_before(each, extent); });
  return found != set.end() && !lies_before(extent, *found) ? &*found : nullptr;
}

bool holds_all_of(const std::vector<Extent>& set, const Extent& extent) {
  const Extent* found = first_meeting(set, extent);
  return found != nullptr && found->from <= extent.from && !ends_before(*found, extent);
}

ExpressionProblem sublevel_problem(const ExpressionProblem& problem, const Rational& upper) {
  ExpressionProblem below = ExpressionProblem::minimize(0).subject_to(problem.minimand() <= upper);
  for (const Alternatives& constraint : problem.constraints()) below.subject_to(constraint);
  return below;
}

std::vector<Extent> remaining_lows(const Lows& lows, const Chart* sublevel) {
  if (sublevel == nullptr) return united(lows.extents);
  return intersection(united(lows.extents), extents_where(*sublevel, [](Mark mark) { return mark != Mark::outside; }));
}

void require_within_places(const std::vector<Extent>& lows, const Places& places) {
  const std::vector<Extent>& claimed = places.extents;
  for (int k = 0; k < count(claimed); ++k)
    require(!lies_before(claimed[k], claimed[k]) && (k == 0 || lies_before(claimed[k - 1], claimed[k])),
            "the places are not disjoint and ascending");
  for (const Extent& low : lows)
    require(holds_all_of(claimed, low), "a point outside the places is not shown to be worse than the upper bound");
}

}  // namespace atomopt
