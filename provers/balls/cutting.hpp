// Where to cut a segment that stays open, and how to enclose it more sharply.
#pragma once

#include "model/enclosure/balls/evaluator.hpp"
#include "model/problem/scalar_problem.hpp"

namespace atomopt {

using Segments = std::vector<Segment>;

/// log2 of the width over the size of the ends. 0 for a ray.
long relative_width(const Segment& segment);
/// Ascending segments that cover [from, to], either end of which may be infinite.
Segments segments_between(const Place& from, const Place& to, const Accuracy& accuracy);
/// A power of two that lies past both the place and 0.
Rational beyond(const Place& place, int direction);

inline Segment regrouping(Segment segment) {
  segment.accuracy.regroups = true;
  return segment;
}

/// In the middle, or on a logarithmic scale toward 0, an anchor or infinity.
Segments halves(const Segment& segment);
/// The place, and the parts beside it with their anchors there.
Segments anchored_at(const Segment& segment, const Place& place);
/// At two values of t, moved apart to short numbers. Fewer than three parts if they reach an end.
Segments cut_around(const Segment& segment, std::pair<double, double> bracket);
/// The values of t between which a series that is monotone by a margin has its root.
std::optional<std::pair<double, double>> root_bracket(const ScaledSeries& series);
/// The fractions and multiples of pi in a segment that are too short to lie there by chance.
std::vector<Place> short_places_in(const Segment& segment);

/// The width of a node's range: 0 where it is undefined, and infinite where it has no bound.
double change_of(int node, Evaluator& evaluator);
/// The sum of the sizes of the terms.
double variation_of(const ScaledSeries& series);
bool is_lost_in_noise(const ScaledSeries& series);

class Cutter {
 public:
  Cutter(const Tape& tape, const Rational& tolerance, Watch& watch);

  /// What the tape and the tolerance call for at first.
  const Accuracy& first_accuracy() const { return first_; }
  /// Whether an exponential changes so much on a finite segment that only regrouping can see how its ratios vary.
  bool has_steep_exponential(const Segment& segment, Evaluator& evaluator) const;
  /// Whether it has become too narrow, or a ray has moved too far, for more cuts to be worth their while.
  bool is_exhausted(const Segment& segment) const;

  /// Parts that do better if the series errs by more than `allowed`, in its own units. Else none.
  Segments sharpen(Segment segment, const ScaledSeries& series, double allowed) const;
  /// Parts anchored at an exact root of the node, and that point. None if no such root is found.
  Segments cut_at_root(const Segment& segment, int node) const;
  /// Parts that close in on the root of an obstacle, or else halves; or the same segment, to be regrouped.
  Segments close_in(Segment segment, Evaluator& evaluator, int obstacle) const;

  struct AffineRoot {
    Place place;
    bool is_exact = false;
    int slope = 0;
  };
  std::optional<AffineRoot> affine_root(int node) const;

 private:
  bool calls_for_regrouping(const Segment& segment, Evaluator& evaluator, int obstacle) const;

  const Tape& tape_;
  Watch& watch_;
  long tolerance_bits_;
  Accuracy first_;
  bool has_exponential_ = false;
};

/// Why the work is undecided, with the place.
Stopped unresolved_at(const Segment& segment, std::string_view question);
[[noreturn]] inline void give_up_at(const Segment& segment, std::string_view question) {
  throw unresolved_at(segment, question);
}

/// Only a linear constraint is enclosed there. The segments inside have more terms.
inline constexpr int order_outside_the_box = 2;

/// The line, cut at the ends that the linear constraints set. The cuts prove nothing; they only spare a search for
/// these ends.
Segments first_segments(const ScalarProblem& problem, const Cutter& cutter);

}  // namespace atomopt
