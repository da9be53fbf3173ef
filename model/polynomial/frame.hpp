// Exact changes of the variable.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// x = center + radius * t.
struct Frame {
  /// A frame with few bits whose interval -1 <= t <= 1 holds [from, to].
  static Frame around(const Rational& from, const Rational& to);

  /// Where t is -1 and 1.
  Rational from() const { return center - radius; }
  Rational to() const { return center + radius; }
  Rational to_x(const Rational& t) const { return center + radius * t; }
  Rational to_t(const Rational& x) const { return (x - center) / radius; }
  /// As a polynomial in x.
  Polynomial t() const;
  bool operator==(const Frame&) const = default;

  Rational center = 0;
  Rational radius = 1;
};

}  // namespace atomopt
