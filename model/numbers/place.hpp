// Exact points of the line, and the stretches between them on which expressions are enclosed.
#pragma once

#include <compare>

#include "model/numbers/numbers.hpp"

namespace atomopt {

/// rational + pis * pi, or an end of the line.
struct Place {
  Place(Rational plain = 0, Rational multiple = 0) : rational(std::move(plain)), pis(std::move(multiple)) {}
  static Place infinity(int direction);

  bool is_zero() const { return infinite == 0 && rational == 0 && pis == 0; }
  /// With pi to this many bits, and on the given side. Like the arithmetic below, for finite places only.
  Rational approximate(long bits, Rounding rounding = Rounding::nearest) const;
  /// log2 of the size, to within 2.
  long exponent() const;

  friend Place operator+(const Place& a, const Place& b) { return {a.rational + b.rational, a.pis + b.pis}; }
  friend Place operator-(const Place& a, const Place& b) { return {a.rational - b.rational, a.pis - b.pis}; }
  friend Place operator*(const Rational& factor, const Place& a) { return {factor * a.rational, factor * a.pis}; }
  friend bool operator==(const Place& one, const Place& other) = default;
  friend std::strong_ordering operator<=>(const Place& one, const Place& other);

  Rational rational;
  Rational pis;
  /// -1 or 1 for an end of the line.
  int infinite = 0;
};

/// The end about which series are taken. It is left out of the segment, so a hole or a pole may lie there.
enum class Anchor { none, from, to };

struct Accuracy {
  /// The number of terms in a series.
  int order = 1;
  long bits = 128;
  /// Whether each node is also enclosed in a form in which its large terms have cancelled.
  bool regroups = false;
};

/// A point, an interval or a ray, with the variable t of its series:
///   without an anchor   x = midpoint + radius t,           -1 <= t <= 1
///   with an anchor      x = anchor + (other end - anchor) t, 0 < t <= 1
///   on a ray            x = finite end / t,                  0 < t <= 1
struct Segment {
  bool is_point() const { return from == to; }
  /// The direction of a ray, or 0.
  int ray() const { return from.infinite + to.infinite; }
  const Place& anchor_end() const { return anchor == Anchor::to ? to : from; }
  const Place& other_end() const { return anchor == Anchor::to ? from : to; }
  /// A ray must be anchored at infinity, start at a rational and keep clear of 0. A point has no anchor.
  bool is_well_formed() const;
  Place at(const Rational& t) const;

  Place from;
  Place to;
  Anchor anchor = Anchor::none;
  Accuracy accuracy = {};
};

}  // namespace atomopt
