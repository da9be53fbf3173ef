// The exact signs of the constraints, and of the objective's slope, along an interval.
#pragma once

#include "check/signs.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {

/// A scalar inequality or equality. Together they say the same as the constraints.
struct Condition {
  Reason reason;
  Polynomial polynomial;
  Relation relation = Relation::nonnegative;
  Polynomial squarefree = conditioned_like(squarefree_part(polynomial), polynomial);
};

std::vector<Condition> conditions_of(const Problem& problem, SignChecker& signs);
Condition slope_of(const Problem& problem);

/// Cuts an interval at the roots of the conditions and of the slope, so that every sign is constant on each part.
class SignChart {
 public:
  struct Point {
    RealRoot root;
    /// The conditions that are zero here.
    std::vector<int> zeros;
    /// The first condition that fails here.
    std::optional<int> violated = {};
  };

  /// The open interval between two points.
  struct Gap {
    std::optional<int> violated;
    int slope = 0;
  };

  /// Moves each end outward a little if it is a root. Only the polynomials of `slope` are used, and they may be zero.
  SignChart(const std::vector<Condition>& conditions, const Condition& slope, Rational first, Rational last,
            Watch& watch);

  /// Whether point `index` is a local minimizer over the closure of the feasible set.
  bool is_local_minimizer(int index) const;

  /// A copy of the root of point `index`, known to 64 bits and to a millionth of the distance to its neighbours.
  RealRoot sharpened(int index, Watch& watch) const;
  /// Its position to that accuracy, as the x of the frame if the chart is in its t.
  Rational position(int index, Watch& watch, const std::optional<Frame>& frame = {}) const {
    RealRoot root = sharpened(index, watch);
    return frame ? root.approximate(*frame, position_bits, watch) : root.approximate(position_bits, watch);
  }

  static constexpr long position_bits = 64;

  Rational from;
  Rational to;
  /// Ascending, with disjoint intervals.
  std::vector<Point> points;
  /// gaps[k] lies before points[k], and one more follows the last point.
  std::vector<Gap> gaps;
};

/// The first condition that fails at x.
std::optional<int> first_violated(const std::vector<Condition>& conditions, const Rational& x);

}  // namespace atomopt
