// The dual at a point: min tr F Z subject to Z >= 0 and A z = b, full or reduced.
#pragma once

#include <atomopt/relaxation.hpp>

#include "model/support/watch.hpp"
#include "moments/relaxation.hpp"
#include "moments/scaled_problem.hpp"
#include "sdp/solver.hpp"

namespace atomopt {

/// One order for each constraint: as given, or by default the full one for this moment order.
std::vector<int> localizing_orders(const Problem& problem, int order, const std::vector<int>& given);

/// F, Z, A and b are given up to this size of F.
inline constexpr int most_displayed_rows = 64;

Blocks blocks_of(const Problem& problem, const DualResult& orders);

class DualAtPoint {
 public:
  DualAtPoint(const Problem& problem, int digits, Watch& watch, WorkBudget* budget = nullptr);

  /// A result that holds only the orders, and whether they reduce.
  DualResult describe(int order, const std::vector<int>& localizing = {}) const;
  /// Fills in the rest. With `display`, that includes F, Z, A and b if they are small enough, and a reduced dual
  /// is then solved from those very matrices.
  void solve(const Rational& point, bool display, DualResult& result);

 private:
  SdpSettings settings_for(const ScaledProblem& scaled, const Rational& value) const;

  const Problem& problem_;
  int digits_;
  Watch& watch_;
  WorkBudget* budget_;
  std::optional<Frame> frame_;
};

}  // namespace atomopt
