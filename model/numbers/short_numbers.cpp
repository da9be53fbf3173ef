#include "model/numbers/short_numbers.hpp"

#include <array>
#include <cmath>

#include "model/numbers/real.hpp"

namespace atomopt {
namespace {

/// A guess is dropped if a number at random would come as near to one of its length with more than about this chance.
constexpr double most_chance = 0.125;

/// The convergents of a positive number's continued fraction that come within `blur` of it.
void append_convergents(double value, double blur, int sign, std::vector<Rational>& found) {
  double top = std::floor(value);
  double bottom = 1;
  double older_top = 1;
  double older_bottom = 0;
  for (double rest = value - top; blur * bottom * bottom < most_chance; rest -= std::floor(rest)) {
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
  std::vector<Rational> found;
  const double value = std::abs(to_real<double>(x));
  const double blur = to_real<double>(error) + 0x1p-50 * value;
  const bool fits_doubles = value > 1e-290 && value < 1e290;
  if (fits_doubles) append_convergents(value, blur, x.sign(), found);
  const double leading_unit = fits_doubles ? std::pow(10.0, std::floor(std::log10(value))) : 1;
  for (const auto& [digits, last_unit] : {std::pair(9, leading_unit * 1e-8), std::pair(12, leading_unit * 1e-11)}) {
    const bool is_near =
        blur < most_chance * last_unit && std::abs(std::remainder(value / last_unit, 1)) * last_unit <= blur;
    if (is_near || !fits_doubles) found.push_back(round_to_digits(x, digits, Rounding::nearest));
  }
  std::erase_if(found, [&](const Rational& guess) { return abs(guess - x) > error; });
  return found;
}

Rational simplest_between(const Rational& from, const Rational& to) {
  if (from <= 0 && to >= 0) return 0;
  if (to < 0) return -simplest_between(-to, -from);
  // The continued fractions of both ends, as far as they agree.
  std::array<Integer, 2> low{numerator(from), denominator(from)};
  std::array<Integer, 2> high{numerator(to), denominator(to)};
  std::array<Integer, 2> last{1, 0};
  std::array<Integer, 2> older{0, 1};
  for (;;) {
    Integer whole = low[0] / low[1];
    Integer rest = low[0] - whole * low[1];
    const bool is_last = rest == 0 || (whole + 1) * high[1] <= high[0];
    if (is_last && rest != 0) ++whole;
    older = std::exchange(last, {whole * last[0] + older[0], whole * last[1] + older[1]});
    if (is_last) return Rational(last[0]) / Rational(last[1]);
    high = {std::exchange(low, {high[1], high[0] - whole * high[1]})[1], std::move(rest)};
  }
}

}  // namespace atomopt
