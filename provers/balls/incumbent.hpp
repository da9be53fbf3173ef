// The best feasible point so far, and the level that the pieces must reach beside it.
#pragma once

#include "check/segments.hpp"

namespace atomopt {

class Incumbent {
 public:
  /// `share` is the part of the tolerance that the level may lie below the ceiling.
  Incumbent(const ScalarProblem& problem, const SegmentChecker& checker, Rational share, Watch& watch)
      : problem_(problem), checker_(checker), share_(std::move(share)), watch_(watch) {}

  const std::optional<Rational>& ceiling() const { return ceiling_; }
  const std::optional<Rational>& level() const { return level_; }
  const EnclosedPiece& witness() const { return witness_; }
  const Rational& share() const { return share_; }

  /// Evaluates there, with as many bits as it takes. False unless the point is shown to be feasible.
  bool offer(const Place& place, long bits);
  void offer(const EnclosedPiece& witness, const Rational& value);

  /// Tells of a piece that stays open and may hold values of 0 or less. Enough of those beside a tiny ceiling, and the
  /// optimum is taken to be indistinguishable from 0.
  void note_open_at_zero(int weight);
  /// Takes it so at once, if the ceiling is that tiny.
  void settle_for_zero();
  bool is_near_zero() const;
  /// The level is then never above 0.
  void aim_at_zero() { aims_at_zero_ = true; }

 private:
  void set_level();

  const ScalarProblem& problem_;
  const SegmentChecker& checker_;
  Rational share_;
  Watch& watch_;
  std::optional<Rational> ceiling_;
  std::optional<Rational> level_;
  EnclosedPiece witness_;
  int open_at_zero_ = 0;
  bool aims_at_zero_ = false;
};

}  // namespace atomopt
