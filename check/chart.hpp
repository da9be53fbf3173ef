// What a proof of lists holds: the line, cut wherever feasibility or one sign changes.
#pragma once

#include <array>
#include <atomopt/parts.hpp>
#include <string_view>
#include "model/expression/tape.hpp"
#include "model/numbers/place.hpp"

namespace atomopt {

/// Which sign is charted: none, that of the objective, or that of its slope.
enum class Topic { feasible, roots, extrema };
inline constexpr std::array<std::string_view, 3> topic_names{"feasible", "roots", "extrema"};

/// What holds at a point, or throughout a gap between two. All after `outside` are feasible.
enum class Mark { open, outside, feasible, negative, zero, positive, falling, level, rising, minimum, maximum };
inline constexpr std::array<std::string_view, 11> mark_names{
    "open", "outside", "feasible", "negative", "zero", "positive", "falling", "level", "rising", "minimum", "maximum"};

inline bool is_inside(Mark mark) { return mark > Mark::outside; }

struct Chart {
  /// One point, which lies between `from` and `to`.
  struct Point {
    Place from;
    Place to;
    Mark mark = Mark::open;
    /// Whether its value differs from the limit on its left, and from that on its right.
    bool jumps = false;
    bool jumps_after = false;
  };

  std::vector<Point> points;
  /// Before, between and after the points.
  std::vector<Mark> gaps;
};

/// It has one mark throughout, or else one point with a mark on each side. The bracket holds that point.
struct ChartPiece {
  Segment segment;
  std::optional<std::pair<Place, Place>> bracket = {};
};

struct ChartPart {
  /// By exact signs, or else by enclosures.
  bool by_signs = true;
  Powers powers = Powers::expanded;
  /// As in Reshaping.
  bool drops_kernels = false;
  /// Ascending. What they leave out is open.
  std::vector<ChartPiece> pieces = {};
  bool factors_waves = false;
};

struct ChartProof {
  Topic topic = Topic::feasible;
  Chart claim = {};
  /// One, or one for each piece of a piecewise objective.
  std::vector<ChartPart> parts = {};
  /// Whether the problem repeats, so that the chart need show only one period.
  bool is_periodic = false;
};

}  // namespace atomopt
