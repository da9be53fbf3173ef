// The marks of a chart, from enclosures.
#pragma once

#include "check/chart_builder.hpp"
#include "check/segments.hpp"

namespace atomopt {

/// With more bits if it takes them. Nothing if the node is not shown to be defined there, with one sign.
std::optional<int> sign_at_point(const Tape& tape, int node, const Place& point, long bits, Watch& watch);

/// Where the enclosures of a segment leave its mark open, some node may vanish in it. If that node, the pivot, is
/// smooth and strictly monotone, its signs at the ends tell whether it has one root or none. The segment is then
/// enclosed once for each sign of the pivot. So abs(sin(x)) on [3, 4] falls, is feasible, and rises.
class BallsReader {
 public:
  BallsReader(ScalarProblem problem, Topic topic, Watch& watch);
  BallsReader(const BallsReader&) = delete;
  BallsReader& operator=(const BallsReader&) = delete;
  ~BallsReader() = default;

  const ScalarProblem& problem() const { return problem_; }

  struct Reading {
    Marks marks = {};
    /// What may vanish here, unless the enclosures alone give the mark.
    int pivot = no_node;
    /// An end at which the pivot is exactly 0, which a segment must leave out.
    std::optional<Place> zero_end = {};
  };
  Reading read_plainly(const Segment& segment, Evaluator& evaluator);
  Reading read_by_pivot(const Segment& segment, Evaluator& evaluator, int pivot);
  void add_pieces(const std::vector<ChartPiece>& pieces, ChartBuilder& chart);

 private:
  /// A polynomial node as pivot^exponent * rest.
  struct Multiple {
    int node = 0;
    int exponent = 0;
    int rest = 0;
  };

  bool may_jump(Evaluator& evaluator) const;
  void add_jump_at_anchor(const Segment& segment, ChartBuilder& chart);
  Reading mark(Evaluator& evaluator, bool is_point);
  int irreducible_pivot(int node, Evaluator& evaluator);
  const std::vector<Multiple>& multiples_of(int pivot);
  Mark mark_where(const Segment& segment, Evaluator& evaluator, int pivot, int sign);
  Reading read(Segment segment);
  void add_piece(const ChartPiece& piece, ChartBuilder& chart);

  ScalarProblem problem_;
  Topic topic_;
  Watch& watch_;
  SegmentChecker checker_;
  bool minds_jumps_;
  /// The charted function is a positive multiple of this node, times the sign.
  int charted_ = no_node;
  int charted_sign_ = 1;
  /// The nodes that the problem and the charted function need come first.
  int own_nodes_ = 0;
  std::map<int, int> slopes_;
  std::map<int, std::vector<int>> factors_;
  std::map<int, std::vector<Multiple>> multiples_;
};

}  // namespace atomopt
