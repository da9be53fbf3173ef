#include "model/enclosure/doubles/double_series.hpp"

namespace atomopt {
namespace {

std::span<DoubleRange> differentiated(std::span<DoubleRange> terms) {
  for (int k = 2; k < count(terms); ++k) terms[k] = k * terms[k];
  return terms.empty() ? terms : terms.subspan(1);
}

/// base + factor * range, widened once. The product p and the sum s each err by 2^-53 of themselves, and the step of
/// 2^-52 (|p| + 2 |s|) covers both and its own rounding.
DoubleRange add_multiple(DoubleRange base, double factor, DoubleRange range) {
  if (factor < 0) std::swap(range.lower, range.upper);
  const DoubleRange product{factor * range.lower, factor * range.upper};
  const DoubleRange sum{base.lower + product.lower, base.upper + product.upper};
  return {sum.lower - (abs(product.lower) * 0x1p-52 + 0x1p-500 + abs(sum.lower) * 0x1p-51),
          sum.upper + (abs(product.upper) * 0x1p-52 + 0x1p-500 + abs(sum.upper) * 0x1p-51)};
}

}  // namespace

void shift_by(std::span<DoubleRange> terms, double center) {
  for (int settled = 0; settled < count(terms) - 1; ++settled) {
    for (int k = count(terms) - 2; k >= settled; --k) terms[k] = add_multiple(terms[k], center, terms[k + 1]);
  }
}

DoubleRange value_at(std::span<const DoubleRange> terms, double x) {
  DoubleRange value = terms.back();
  for (int k = count(terms) - 2; k >= 0; --k) value = add_multiple(terms[k], x, value);
  return value;
}

// Since |t|^k <= radius^(k-2) t^2, the higher terms only blur the quadratic one.
DoubleRange centered_range(std::span<const DoubleRange> terms, double radius) {
  if (terms.size() < 2 || radius == 0) return terms.empty() ? DoubleRange{0, 0} : terms[0];
  DoubleRange bend{0, 0};
  for (int k = count(terms) - 1; k >= 2; --k) {
    if (!bend.is_finite()) return {};
    bend = k + 1 == count(terms) ? terms[k] : add_multiple(terms[k], radius, {-bend.size(), bend.size()});
  }
  if (!terms[1].is_finite()) return {};
  const double fall = -terms[1].size();
  return terms[0] +
         DoubleRange{least_of_parabola(fall, bend.lower, radius), -least_of_parabola(fall, -bend.upper, radius)};
}

DoubleJet centered_jet(std::span<DoubleRange> terms, double radius) {
  const DoubleRange value = centered_range(terms, radius);
  if (!value.is_finite()) return {value};
  const std::span<DoubleRange> slope = differentiated(terms);
  return {value, true, centered_range(slope, radius), centered_range(differentiated(slope), radius)};
}

}  // namespace atomopt
