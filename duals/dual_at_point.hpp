// The dual at a point: min tr F Z subject to Z >= 0 and A z = b, full or reduced.
#pragma once

#include <atomopt/relaxation.hpp>

#include "model/frame.hpp"
#include "model/watch.hpp"

namespace atomopt {

/// One order for each constraint: as given, or by default the full one for this moment order.
std::vector<int> localizing_orders(const Problem& problem, int order, const std::vector<int>& given);

class DualAtPoint {
 public:
  DualAtPoint(const Problem& problem, int digits, Watch& watch);

  /// A result that holds only the orders, and whether they reduce.
  DualResult describe(int order, const std::vector<int>& localizing = {}) const;
  /// Fills in the rest. With `display`, that includes F, Z, A and b if they are small enough.
  void solve(const Rational& point, bool display, DualResult& result);

 private:
  void run(const Rational& point, bool display, DualResult& result);

  const Problem& problem_;
  int digits_;
  Watch& watch_;
  std::optional<Frame> frame_;
};

}  // namespace atomopt
