// Interval arithmetic with exact ends, which may be infinite. It serves where series do not: at kinks, roots and poles.
#pragma once

#include "model/enclosure/balls/arb.hpp"
#include "model/numbers/sign_set.hpp"

namespace atomopt {

/// Holds a set of real numbers. By default, all of them.
struct Bounds {
  Bounds();
  Bounds(Dyadic from, Dyadic to, bool nonzero = false)
      : lower(std::move(from)), upper(std::move(to)), excludes_zero(nonzero) {}
  explicit Bounds(arb_srcptr ball);
  explicit Bounds(const Rational& value) : Bounds(ball_of(value)) {}
  /// The numbers of these signs, and 0 if it lies between them.
  explicit Bounds(const SignSet& signs);

  SignSet signs() const;
  bool is_finite() const { return arf_is_finite(lower) != 0 && arf_is_finite(upper) != 0; }
  bool holds_whole_number() const;
  Ball ball() const;

  Dyadic lower;
  Dyadic upper;
  /// Even if the ends do not show it.
  bool excludes_zero = false;
};

Bounds operator+(const Bounds& left, const Bounds& right);
Bounds operator-(Bounds operand);
Bounds operator*(const Bounds& left, const Bounds& right);
/// Of the members other than 0.
Bounds reciprocal(const Bounds& operand);
Bounds abs(const Bounds& operand);
Bounds min(const Bounds& one, const Bounds& other);
/// Also holds all that lies between them.
Bounds hull(const Bounds& one, const Bounds& other);
Bounds common(const Bounds& one, const Bounds& other);

/// Each of the members at which it is defined. There must be some.
Bounds power(const Bounds& base, const Rational& positive_exponent);
Bounds cbrt(const Bounds& argument);
Bounds exp(const Bounds& argument);
Bounds log(const Bounds& argument);
/// For a rising function, all of whose values lie in `image`.
Bounds rising_image(const Bounds& argument, const Bounds& image, BallFunction function);
/// For a function that has the sign of its argument.
Bounds signed_like(const Bounds& argument, const Bounds& values);

}  // namespace atomopt
