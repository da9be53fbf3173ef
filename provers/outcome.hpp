// What every method is asked, and what it gives back.
#pragma once

#include "check/checker.hpp"
#include "model/problem/profile.hpp"

namespace atomopt {

/// Where an optimum is taken or approached.
struct Minimizers {
  Minimizers() = default;
  /// The lows must be ascending.
  Minimizers(const Profile& profile, const std::vector<Profile::Low>& lows);

  std::vector<Rational> points;
  std::vector<int> directions;
  std::vector<FeasiblePart> intervals;
  bool attained = false;
  /// Whether the points may be only some of endlessly many.
  bool has_more = false;
  /// Whether the proof bounds the value alone, and has no places to hold the list against.
  bool is_estimate = false;
  bool has_isolated_matrix_point = false;
  /// Where the problem repeats, the points and intervals are those of one period.
  std::optional<Rational> period;
};

/// For an unbounded problem, `where` has the place.
struct Outcome {
  Claim claim() const { return claim_of(content); }

  Proof::Content content = {};
  /// Of the minimand. An estimate.
  Rational value = {};
  Minimizers where = {};
  /// The name of the attempt that gave it.
  std::string_view route = {};
  /// Whether some point far from all that `where` lists is as good as the upper bound.
  bool misses_a_place = false;
};

/// A feasible point and a limit that agree to this many bits are taken to be equal.
inline constexpr long parting_bits = 2048;

/// The estimate, kept within the bounds. Where those hold 0 it is 0.
inline Rational value_within(const Rational& lower, const Rational& estimate, const Rational& upper) {
  return lower <= 0 && upper >= 0 ? Rational(0) : std::clamp(estimate, lower, upper);
}

struct Request {
  /// Throws Miscalculation if the claim contradicts an earlier one. A claim counts even if its proof is rejected: the
  /// fault may lie in code that the checker shares with the next method, whose false proof would then pass.
  void note(const Claim& claim);
  /// Notes the claim, and runs the checker on its proof as a stage of the work.
  void check(const Claim& claim, const std::function<void()>& verify);

  Rational tolerance;
  Effort& effort;
  Watch& watch;
  /// Gets the bounds so far, as each stage of the work begins.
  std::function<void(const Interval&)> interim = {};
  /// The attempt to start with, whatever the thresholds say.
  std::string_view first = {};
  /// Whether a proof for polynomials may be about the problem in another frame, or without kernels.
  bool may_reshape = true;
  /// Whether a proof may be about one period in place of a long interval. That of a piece or a margin may not.
  bool may_drop_bounds = true;
  /// Whether the list of minimizers matters, and so is held against places.
  bool needs_places = true;
  /// Whether a lower bound of 0 will do. Enclosures then give no more than that, and list only their best point.
  bool needs_only_sign = false;
  /// What is proven of the minimand, should the work be stopped.
  Interval so_far = {};
  /// What all claims up to now have in common.
  std::optional<Claim> agreed = {};
};

}  // namespace atomopt
