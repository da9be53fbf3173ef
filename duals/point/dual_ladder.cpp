#include "duals/point/dual_ladder.hpp"

#include "duals/point/natural_frame.hpp"

namespace atomopt {
namespace {

/// About two seconds.
constexpr double ladder_work = 6e9;
/// Where three more orders do not close the gap, more rarely do.
constexpr int extra_orders = 3;
/// Beyond these the atoms alone take seconds.
constexpr int most_ladder_order = 24;
constexpr int most_ladder_rows = 160;
/// Past this order, the reduced ones only double.
constexpr int every_reduced_order_up_to = 4;
/// A hundred times the accuracy of a dual.
constexpr double closed_gap = 1e-6;

}  // namespace

DualLadder::DualLadder(const Problem& problem, Watch& watch)
    : problem_(problem),
      budget_{ladder_work},
      dual_(problem, DualOptions().digits, watch, &budget_),
      last_order_(least_order(problem) - 1) {
  const int most = std::min(least_order(problem) + extra_orders, most_ladder_order);
  while (last_order_ < most && total_rows(blocks_of(problem, dual_.describe(last_order_ + 1))) <= most_ladder_rows)
    ++last_order_;
}

DualResult DualLadder::full(int order, const Rational& point) {
  const Rational value = problem_.minimand()(point);
  if (!full_.contains(order)) {
    DualResult solved = dual_.describe(order);
    dual_.solve(point, false, solved);
    solved.rational_gap -= value;
    full_.emplace(order, std::move(solved));
  }
  DualResult result = full_.at(order);
  result.rational_gap = result.status == DualStatus::solved ? result.rational_gap + value : 0;
  result.gap = to_double(result.rational_gap);
  return result;
}

bool DualLadder::reaches(int order, const Rational& point, const Rational& value) {
  if (full(order, point).status != DualStatus::solved) return false;
  return value + full_.at(order).rational_gap <= exact(closed_gap) * std::max(abs(value), Rational(1));
}

std::vector<DualResult> DualLadder::up_to(int order, const Rational& point) {
  std::vector<DualResult> duals;
  const int least = least_order(problem_);
  for (int reduced = 1; reduced < std::min(least, most_ladder_order / 2);
       reduced += reduced < every_reduced_order_up_to ? 1 : reduced) {
    DualResult dual = dual_.describe(reduced);
    if (total_rows(blocks_of(problem_, dual)) > most_displayed_rows) break;
    dual_.solve(point, true, dual);
    duals.push_back(std::move(dual));
  }
  for (int each = least; each <= order; ++each) duals.push_back(full(each, point));
  return duals;
}

}  // namespace atomopt
