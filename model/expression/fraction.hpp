// Ratios of polynomials.
#pragma once

#include <atomopt/expression.hpp>
#include <optional>

namespace atomopt {

/// In lowest terms.
struct Fraction {
  /// The numerator of this - value.
  Polynomial above(const Rational& value) const { return top - bottom * value; }

  /// Has the sign of the derivative.
  Polynomial slope_numerator() const { return top.derivative() * bottom - top * bottom.derivative(); }

  Polynomial top;
  Polynomial bottom = 1;
};

Fraction reduced(Polynomial top, Polynomial bottom);
Fraction operator+(const Fraction& left, const Fraction& right);
Fraction operator*(const Fraction& left, const Fraction& right);
/// What an expression in sums, products and quotients equals wherever it is defined.
std::optional<Fraction> as_fraction(const Expression& expression);

}  // namespace atomopt
