// Covers the line with segments, lowest first, until each is infeasible or lies above the level that the best point
// sets.
#pragma once

#include <map>

#include "duals/cover/sweep.hpp"
#include "provers/balls/cutting.hpp"
#include "provers/balls/incumbent.hpp"

namespace atomopt {

struct ClosedSegment {
  EnclosedPiece piece;
  /// The least bound that a plain range gave, for the minimand or a branch.
  std::optional<Rational> plain_floor = {};
  /// The branches that needed their series, and the level that those were held to.
  std::vector<SeriesFloor> series = {};
  Rational level = {};
};

/// With a floor that the checker finds in doubles.
struct ScreenedSegment {
  Segment segment;
  std::optional<Rational> floor = {};
};

class SegmentSearch {
 public:
  SegmentSearch(const ScalarProblem& problem, const Rational& tolerance, AtomSearch& primal, Watch& watch);

  /// Throws Stopped if some segment will not close. The screened segments cover the line, unless there are none.
  void run(const std::vector<ScreenedSegment>& screened);

  const std::optional<EnclosedPiece>& unbounded_on() const { return unbounded_on_; }
  Incumbent& incumbent() { return incumbent_; }
  /// Ascending, once run() has returned.
  const std::vector<ClosedSegment>& closed() const { return closed_; }
  /// Holds at any time.
  std::optional<Rational> lower_bound() const;

 private:
  struct OpenSegment {
    Segment segment;
    std::optional<Rational> floor;
  };
  /// Why a segment stays open: a series that fails, or else what keeps a branch from having one.
  struct Failure {
    std::optional<SeriesFloor> series = {};
    int obstacle = no_node;
  };

  bool is_time_to_look_ahead();
  /// Whether new segments go before those with the same floor.
  bool is_diving() const;
  void look_ahead_at_waves();
  void take_over(const Segment& screened, const std::optional<Rational>& floor);
  void examine(const Segment& segment);
  std::optional<Failure> close(const Segment& segment, Evaluator& evaluator);
  bool lift(const Segment& segment, const SeriesFloor& series);
  void offer_at(const Segment& segment, const SeriesFloor& series, double t);
  void offer_limit(const Segment& segment, Evaluator& evaluator);
  bool close_by_cases(const Segment& segment);
  double slack_in_units(const SeriesFloor& series) const;
  Segments refine(Segment segment, Evaluator& evaluator, const Feasibility& feasibility, const Failure& failure);
  void enqueue(Segments parts, const std::optional<Rational>& floor);

  const ScalarProblem& problem_;
  AtomSearch& primal_;
  Watch& watch_;
  SegmentChecker checker_;
  Cutter cutter_;
  Incumbent incumbent_;
  /// By floor, then anchored ones first, since it is there that a search can be hopeless.
  std::multimap<std::pair<std::optional<Rational>, bool>, Segment> open_;
  std::vector<OpenSegment> exhausted_;
  std::vector<ClosedSegment> closed_;
  std::optional<EnclosedPiece> unbounded_on_;
  std::optional<Rational> ceiling_at_last_look_;
  /// How many of the segments that a search may take are used up.
  int done_ = 0;
  bool has_started_ = false;
  bool too_large_ = false;
};

}  // namespace atomopt
