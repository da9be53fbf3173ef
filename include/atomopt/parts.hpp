// Parts of the line, as answers and proofs list them.
#pragma once

#include <atomopt/numbers.hpp>
#include <optional>

namespace atomopt {

/// An interval or an isolated point. A missing end is infinite; the others hold 17 digits, or more to differ.
struct FeasiblePart {
  std::optional<Rational> from;
  std::optional<Rational> to;
  bool from_closed = false;
  bool to_closed = false;
  bool is_point = false;
};

/// A closed interval or ray with exact ends. A missing end is infinite.
struct Extent {
  std::optional<Rational> from = {};
  std::optional<Rational> to = {};
};

/// A root or a local extremum.
struct ListedPoint {
  /// The middle of the bracket, or 0 if that lies in it.
  Rational point;
  /// Proven to hold it. They are equal where it is known exactly.
  Rational from;
  Rational to;
  /// Of the function at an extremum. An estimate, which a check leaves at 0.
  Rational value = {};
  /// At a root, whether the function is negative on one side and positive on the other.
  bool crosses = false;
};

/// What a proof of `extrema`, `roots` or `feasible_set` shows. Each list is ascending, and whole outside `open`.
struct Lists {
  /// Strict and local. An isolated feasible point is both.
  std::vector<ListedPoint> minima;
  std::vector<ListedPoint> maxima;
  std::vector<ListedPoint> roots;
  /// The intervals on which the function is constant, or 0; or the feasible set.
  std::vector<FeasiblePart> parts;
  /// What stays in doubt.
  std::vector<Extent> open;
};

}  // namespace atomopt
