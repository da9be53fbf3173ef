#include "duals/cover/sign_chart.hpp"

#include <algorithm>

#include "duals/cover/moving_signs.hpp"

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
  std::map<const Polynomial::Storage*, Polynomial> squarefree{{&slope.polynomial.storage(), slope.squarefree}};
  for (const Condition& each : conditions) squarefree.emplace(&each.polynomial.storage(), each.squarefree);
  const auto is_root = [&](const Rational& x) {
    return std::ranges::any_of(
        squarefree, [&](const auto& each) { return !each.second.is_zero() && sign_at(each.second, x) == 0; });
  };
  const Rational nudge = power_of_two(from == to ? binary_exponent(from) - 20 : binary_exponent(to - from) - 8);
  if (from == to) to += nudge;
  while (is_root(from)) from -= nudge;
  while (is_root(to)) to += nudge;

  const auto isolate = [&](const Polynomial& each) {
    return std::pair(isolate_roots(squarefree.at(&each.storage()), from, to, watch), sign_at(each, to));
  };
  MovingSigns signs(isolate, watch);
  const auto violated = [&](std::vector<int>& zeros) {
    std::optional<int> failing;
    for (int index = 0; index < count(conditions); ++index) {
      const int sign = signs.sign(conditions[index].polynomial).value();
      if (sign == 0 && !conditions[index].polynomial.is_zero()) zeros.push_back(index);
      if (!failing && !meets(conditions[index].relation, sign)) failing = index;
    }
    return failing;
  };
  for (std::vector<int> zeros;; signs.look_past()) {
    watch.poll();
    const int direction = signs.sign(slope.polynomial).value();
    gaps.push_back({violated(zeros), direction});
    const RealRoot* root = signs.move_on();
    if (root == nullptr) return;
    const std::optional<int> failing = violated(zeros);
    points.push_back({*root, std::exchange(zeros, {}), failing});
    if (points.size() > 1) compare_roots(points[points.size() - 2].root, points.back().root, watch);
  }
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
