#include "duals/cover/sign_chart.hpp"

#include <algorithm>

namespace atomopt {

std::vector<Condition> conditions_of(const Problem& problem, SignChecker& signs) {
  std::vector<Condition> conditions;
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const std::vector<Polynomial>& all = signs.invariants_of(index);
    for (int k = 0; k < count(all); ++k) {
      conditions.push_back({{index, k}, conditioned_like(all[k], all[k]), problem.constraints()[index].relation});
    }
  }
  return conditions;
}

Condition slope_of(const Problem& problem) {
  const Polynomial slope = problem.minimand().derivative();
  return {{}, conditioned_like(slope, slope)};
}

std::optional<int> first_violated(const std::vector<Condition>& conditions, const Rational& x) {
  for (int index = 0; index < count(conditions); ++index) {
    if (!meets(conditions[index].relation, sign_at(conditions[index].polynomial, x))) return index;
  }
  return std::nullopt;
}

SignChart::SignChart(const std::vector<Condition>& conditions, const Condition& slope, Rational first, Rational last,
                     Watch& watch)
    : from(std::move(first)), to(std::move(last)) {
  const auto polynomial = [&](int index) -> const Polynomial& {
    return (index < 0 ? slope : conditions[index]).squarefree;
  };
  const auto is_root = [&](const Rational& x) {
    for (int index = -1; index < count(conditions); ++index) {
      if (!polynomial(index).is_zero() && sign_at(polynomial(index), x) == 0) return true;
    }
    return false;
  };
  const Rational nudge = power_of_two(from == to ? binary_exponent(from) - 20 : binary_exponent(to - from) - 8);
  if (from == to) to += nudge;
  while (is_root(from)) from -= nudge;
  while (is_root(to)) to += nudge;

  for (int index = -1; index < count(conditions); ++index) {
    watch.poll();
    if (polynomial(index).degree() < 1) continue;
    for (RealRoot& root : isolate_roots(polynomial(index), from, to, watch)) {
      insert(std::move(root), index < 0 ? std::nullopt : std::optional(index), watch);
    }
  }

  for (int k = 0; k <= count(points); ++k) {
    watch.poll();
    // The end of an isolating interval can be a root of another polynomial only if that root's interval overlaps it.
    const Rational& sample = k < count(points) ? points[k].root.from() : to;
    gaps.push_back({first_violated(conditions, sample), sign_at(slope.polynomial, sample)});
    for (int index = 0; k < count(points) && !points[k].violated && index < count(conditions); ++index) {
      const bool zero = std::ranges::binary_search(points[k].zeros, index);
      if (!meets(conditions[index].relation, zero ? 0 : sign_at(conditions[index].polynomial, sample)))
        points[k].violated = index;
    }
  }
}

void SignChart::insert(RealRoot root, std::optional<int> condition, Watch& watch) {
  auto place = std::ranges::partition_point(points, [&](const Point& point) { return point.root.to() <= root.from(); });
  int order = -1;
  while (place != points.end() && (order = compare_roots(root, place->root, watch)) > 0) ++place;
  if (place == points.end() || order < 0) place = points.insert(place, {std::move(root), {}});
  if (condition) place->zeros.push_back(*condition);
}

bool SignChart::is_local_minimizer(int index) const {
  const Gap& before = gaps[index];
  const Gap& after = gaps[index + 1];
  if (points[index].violated && before.violated && after.violated) return false;
  return (before.violated || before.slope <= 0) && (after.violated || after.slope >= 0);
}

RealRoot SignChart::sharpened(int index, Watch& watch) const {
  RealRoot root = points[index].root;
  root.approximate(position_bits, watch);
  for (const int beside : {index - 1, index + 1}) {
    if (beside < 0 || beside == count(points)) continue;
    RealRoot neighbour = points[beside].root;
    const auto distance = [&] { return beside < index ? root.from() - neighbour.to() : neighbour.from() - root.to(); };
    while (!root.exact_value() && 1'000'000 * root.width() > distance()) {
      watch.poll();
      (neighbour.width() > std::max(distance(), root.width()) ? neighbour : root).refine();
    }
  }
  return root;
}

}  // namespace atomopt
