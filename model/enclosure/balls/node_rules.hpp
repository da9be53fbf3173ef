// The enclosure of one node from those of its operands.
#pragma once

#include "model/enclosure/balls/ball_series.hpp"
#include "model/enclosure/balls/evaluator.hpp"
#include "model/enclosure/balls/growth.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

struct Enclosure {
  Domain domain = Domain::everywhere;
  Bounds range = {};
  std::optional<BallSeries> series = {};
  std::optional<Growth> growth = {};
  int obstacle = no_node;
  /// Unless it is continuous on its domain here, the node at whose roots it may jump.
  int jump = no_node;
  /// At a kink that lies elsewhere, the operand that this node equals, with the factor 1 or -1.
  int copied = no_node;
  int copied_sign = 1;
  bool is_series_regrouped = false;
};

using Operands = std::vector<const Enclosure*>;

/// The domain, the obstacle, the operand copied, and the range by plain interval arithmetic.
Enclosure enclose_plainly(const TapeNode& node, const Operands& operands);
std::optional<BallSeries> series_of(const TapeNode& node, const Operands& operands, const SeriesRing& ring);
/// All that a node comes near toward the anchor, from the growth that it has there and the same bounds of its operands.
Bounds limits_from(const TapeNode& node, const Enclosure& found, const Growth& eventual,
                   const std::vector<Bounds>& operands);

/// The exact range of a small fraction without poles. Nothing for any other node, and on a point or a ray.
std::optional<Bounds> small_fraction_range(const Tape& tape, int node, const Segment& segment, Watch& watch);

}  // namespace atomopt
