// Branch and bound in doubles, down to the few intervals in which a minimum may lie.
#pragma once

#include "check/double_floor.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// An interval, or a ray if one end is infinite.
struct DoubleCell {
  /// The order in which the shapes of a basin follow each other.
  enum class Shape { falling, convex, rising, unknown };

  double from = 0;
  double to = 0;
  double floor = -infinity<double>();
  Shift shift = Shift::rounded;
  Shape shape = Shape::unknown;
};

/// Ascending cells without gaps, on which the function falls and then rises.
using Basin = std::vector<DoubleCell>;

struct BasinCover {
  /// Their floors lie above a value that the function takes, by the margin.
  std::vector<DoubleCell> high;
  std::vector<Basin> basins;
};

/// Nothing at a pole, a kink or a flat stretch that may be lowest, or where the function keeps falling along a ray.
/// The margin is relative.
std::optional<BasinCover> find_basins(DoubleTape& tape, const std::vector<DoubleCell>& start, double margin,
                                      Watch& watch);

struct BasinBottom {
  double position = 0;
  DoubleRange value;
  /// About how far away the slope vanishes, if that is within 12 digits. Otherwise this may be an end of the basin.
  std::optional<double> error = {};
};

BasinBottom bottom_of(DoubleTape& tape, const Basin& basin);

}  // namespace atomopt
