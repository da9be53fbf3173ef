// The line cut at every point where feasibility or the direction of the minimand changes.
#pragma once

#include <array>
#include <atomopt/solve.hpp>

#include "model/numbers/numbers.hpp"

namespace atomopt {

struct Profile {
  struct Point {
    /// The sign of the limit from that side less the value.
    int step(int side) const { return steps.at(side < 0 ? 0 : 1); }

    Rational position;
    bool feasible = false;
    std::array<int, 2> steps = {};
  };
  struct Gap {
    bool feasible = false;
    int slope = 0;
  };
  /// A local minimizer at a point (side 0), or as a limit from one side. The ends of the line are the points -1 and
  /// points.size().
  struct Low {
    int gap() const { return side < 0 ? point : point + 1; }
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 in the generated comparison for a pointer.
    friend auto operator<=>(const Low& one, const Low& other) = default;

    int point = 0;
    int side = 0;
  };

  bool is_finite(const Low& low) const { return low.point >= 0 && low.point < count(points); }
  std::vector<Low> lows() const;
  /// Whether this limit is that of a hole, past which the minimand falls on.
  bool falls_past(const Low& low) const;
  std::vector<FeasiblePart> feasible_parts() const;

  std::vector<Point> points;
  /// Before, between and after the points.
  std::vector<Gap> gaps;
};

/// Appends a part that lies to the right of the others, or extends the last one by it.
void append_joined(std::vector<FeasiblePart>& parts, const FeasiblePart& next);

}  // namespace atomopt
