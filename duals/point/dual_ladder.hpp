// The duals at a point, from the cheapest reduced order up to a full one, within a budget of a few seconds.
#pragma once

#include <map>

#include "duals/point/dual_at_point.hpp"

namespace atomopt {

class DualLadder {
 public:
  DualLadder(const Problem& problem, Watch& watch);

  /// The highest full order to try. It is below the least order if even that is too large.
  int last_order() const { return last_order_; }
  /// Z is the same at every point (Theorem 1), so each order is solved once.
  DualResult full(int order, const Rational& point);
  /// Whether that order's bound reaches the value, as far as an estimate can tell.
  bool reaches(int order, const Rational& point, const Rational& value);
  /// The reduced duals, then the full ones up to this order.
  std::vector<DualResult> up_to(int order, const Rational& point);

 private:
  const Problem& problem_;
  WorkBudget budget_;
  DualAtPoint dual_;
  int last_order_;
  /// With the gap of a point at which f is 0.
  std::map<int, DualResult> full_;
};

}  // namespace atomopt
