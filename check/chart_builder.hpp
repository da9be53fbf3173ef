// Joins the marks of pieces into a chart, and reads the lists off it.
#pragma once

#include "check/chart.hpp"

#include <functional>

namespace atomopt {

/// The mark of a piece, or those before, at and after its one point. Empty if they are not shown.
using Marks = std::vector<Mark>;

/// Whether a feasible point, or gap, is marked by the charted sign.
inline bool needs_sign(Topic topic, bool is_point) {
  return topic == Topic::roots || (topic == Topic::extrema && !is_point);
}
Mark mark_of_sign(Topic topic, int sign);
/// One mark if nothing changes at the point.
Marks marks_around(Mark before, Mark at, Mark after);

/// Takes points and gaps from left to right. It keeps the points at which something changes, and names the extrema:
/// the slopes beside a feasible point decide, unless the function jumps there.
class ChartBuilder {
 public:
  void add_point(const Place& from, const Place& to, Mark mark);
  /// The open interval between two points. Its own ends need only be ends of their brackets.
  void add_gap(const Place& from, const Place& to, Mark mark);
  /// Another function takes over here. `from_left` says whether values fall or rise to it in a jump, if there may be
  /// one.
  void add_break(const Place& at, std::optional<Mark> from_left);
  /// Values fall or rise in a jump to the last point (side -1), or from it (side 1). Open if that is not known.
  void add_jump(int side, Mark direction) { (side < 0 ? from_left_ : to_right_) = direction; }
  Chart finish();

 private:
  bool ends_with_point() const { return !chart_.gaps.empty() && chart_.gaps.size() == chart_.points.size(); }
  void advance(const Place& place);
  void push_gap(Mark after);

  Chart chart_;
  Place reach_ = Place::infinity(-1);
  /// Of the last point.
  std::optional<Mark> from_left_;
  std::optional<Mark> to_right_;
};

/// Adds the inside of a piece. With three marks, `sign_at` has one root in the piece, which the bracket must hold.
void add_marks(const ChartPiece& piece, const Marks& marks,
               const std::function<std::optional<int>(const Place&)>& sign_at, ChartBuilder& chart);

/// The closure of the points and gaps whose marks pass the test, with brackets taken whole.
std::vector<Extent> extents_where(const Chart& chart, bool (*passes)(Mark));
Lists lists_of(const Chart& chart, Topic topic);
/// As its command gives it with these lists.
std::string_view status_of(const Chart& chart, Topic topic, const Lists& lists);

}  // namespace atomopt
