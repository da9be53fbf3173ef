// The public calls for the dual at a point, and the scan over its orders.
#include <cmath>

#include "duals/point/dual_at_point.hpp"
#include "duals/point/natural_frame.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {
namespace {

DualResult solve_or_stop(DualAtPoint& dual, const Rational& point, int order, const std::vector<int>& localizing,
                         bool display) {
  DualResult result = dual.describe(order, localizing);
  try {
    dual.solve(point, display, result);
  } catch (const Stopped& stopped) {
    result.stop_reason = stopped.reason;
  }
  return result;
}

}  // namespace

DualResult dual_at(const Problem& problem, const Rational& point, const DualOptions& options) {
  const StandardArithmetic arithmetic;
  Watch watch(options.control);
  DualAtPoint dual(problem, options.digits, watch);
  return solve_or_stop(dual, point, chosen_order(options.order, least_order(problem), 1), options.localizing, true);
}

std::vector<DualResult> scan_duals(const Problem& problem, const Rational& point, const DualOptions& options) {
  const StandardArithmetic arithmetic;
  Watch watch(options.control);
  DualAtPoint dual(problem, options.digits, watch);
  int top = chosen_order(options.order, least_order(problem), 1);
  if (top > 40) throw InputError("a scan is past its limit above order 40; give a lower order");
  const double closed = 1e-7 * std::max(1.0, std::abs(to_double(problem.objective()(point))));
  for (int extra = 0; !options.order && extra < 3; ++extra, ++top) {
    const DualResult full = solve_or_stop(dual, point, top, {}, false);
    if (full.status == DualStatus::solved && full.gap <= closed) break;
  }
  const std::vector<int> full = localizing_orders(problem, top, {});
  std::vector<DualResult> table;
  for (int order = top; order >= 1; --order) {
    for (int common = 0; common <= (full.empty() ? 0 : std::ranges::max(full)); ++common) {
      std::vector<int> localizing = full;
      for (int& each : localizing) each = std::min(each, common);
      table.push_back(solve_or_stop(dual, point, order, localizing, false));
    }
  }
  return table;
}

}  // namespace atomopt
