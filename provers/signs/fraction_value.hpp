// The value of a fraction at an algebraic number that is no pole.
#pragma once

#include "model/problem/fraction_parts.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {

class FractionValue {
 public:
  FractionValue(Fraction fraction, RealRoot root) : fraction_(std::move(fraction)), root_(std::move(root)) {}
  explicit FractionValue(const Rational& value) : FractionValue({value}, {Polynomial::variable(), -1, 1}) {}

  /// An interval that holds it, and shrinks to it as the bits rise.
  const std::pair<Rational, Rational>& between(long bits, Watch& watch);
  bool equals(const Rational& value) { return root_.is_root_of(fraction_.above(value)); }
  /// The sign of this - other.
  int compare(FractionValue& other, Watch& watch);

 private:
  bool mirrors(FractionValue& other, Watch& watch);

  Fraction fraction_;
  RealRoot root_;
  std::pair<Rational, Rational> bounds_;
  long bits_ = 0;
};

}  // namespace atomopt
