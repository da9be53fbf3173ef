#include "model/short_numbers.hpp"

#include <cmath>

#include "model/numbers.hpp"

namespace atomopt {
namespace {

/// The convergents of a positive number's continued fraction that come within `blur` of it.
void append_convergents(double value, double blur, int sign, std::vector<Rational>& found) {
  // Beyond this product of numerator and denominator, the digits of a double run out.
  constexpr double longest = 1e14;
  double top = std::floor(value);
  double bottom = 1;
  double older_top = 1;
  double older_bottom = 0;
  for (double rest = value - top; top * bottom < longest; rest -= std::floor(rest)) {
    if (std::abs(top - value * bottom) <= blur * bottom) found.push_back(sign * exact(top) / exact(bottom));
    if (rest == 0) return;
    rest = 1 / rest;
    older_top = std::exchange(top, std::floor(rest) * top + older_top);
    older_bottom = std::exchange(bottom, std::floor(rest) * bottom + older_bottom);
  }
}

}  // namespace

// Doubles do the screening, since most numbers are not short and every minimizer comes through here.
std::vector<Rational> short_numbers_near(const Rational& x, const Rational& error) {
  constexpr int most_digits = 12;
  std::vector<Rational> found;
  const double value = std::abs(to_double(x));
  const double blur = to_double(error) + 0x1p-50 * value;
  bool may_be_decimal = true;
  if (value > 1e-290 && value < 1e290) {
    append_convergents(value, blur, x.sign(), found);
    const double scale = std::pow(10.0, most_digits - 1 - std::floor(std::log10(value)));
    may_be_decimal = std::abs(value * scale - std::round(value * scale)) <= blur * scale;
  }
  for (const int digits : {9, most_digits}) {
    if (may_be_decimal) found.push_back(round_to_digits(x, digits, Rounding::nearest));
  }
  std::erase_if(found, [&](const Rational& guess) { return abs(guess - x) > error; });
  return found;
}

}  // namespace atomopt
