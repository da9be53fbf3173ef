#include "model/polynomial/frame.hpp"

#include "model/polynomial/algebra.hpp"

namespace atomopt {

Frame Frame::around(const Rational& from, const Rational& to) {
  if (from >= to) return {from, from == 0 ? Rational(1) : power_of_two(binary_exponent(from))};
  const long grid = binary_exponent(to - from) - 8;
  const Rational left = round_to_grid(from, grid, Rounding::down);
  const Rational right = round_to_grid(to, grid, Rounding::up);
  return {(left + right) / 2, (right - left) / 2};
}

Polynomial Frame::t() const { return affine(-center / radius, 1 / radius); }

}  // namespace atomopt
