#include "model/enclosure/doubles/row_model.hpp"

#include <numbers>
#include <numeric>
#include <tuple>

namespace atomopt {
namespace {

/// A sum of up to 10 products is within 10 unit roundoffs of the sum of their sizes, which is less than this share.
constexpr double product_rounding = 0x1p-49;
constexpr double sum_rounding = 0x1p-52;
/// Beyond this sum of the sizes of its terms, interval arithmetic may do better on a function than its series.
constexpr double most_narrow_variation = 0.125;

/// Covers the roundings, fewer than 500, and the underflows in a formula for an upper bound that has no differences.
double up(double bound) { return bound * (1 + 0x1p-44) + 0x1p-500; }

template <std::size_t Length>
double horner(const std::array<double, Length>& ascending, double at) {
  return std::accumulate(ascending.rbegin(), ascending.rend(), 0.0,
                         [at](double sum, double term) { return sum * at + term; });
}

double least_size(DoubleRange range) { return std::max({range.lower, -range.upper, 0.0}); }

DoubleRange common_range(DoubleRange one, DoubleRange other) {
  return {other.lower > one.lower || std::isnan(one.lower) ? other.lower : one.lower,
          other.upper < one.upper || std::isnan(one.upper) ? other.upper : one.upper};
}

/// Allows for infinite ends. They are never reached, so their product with 0 is 0.
DoubleRange range_product(DoubleRange left, DoubleRange right) {
  if (left.is_finite() && right.is_finite()) return left * right;
  if (std::isnan(left.width()) || std::isnan(right.width())) return {};
  DoubleRange all{infinity<double>(), -infinity<double>()};
  for (const double one : {left.lower, left.upper}) {
    for (const double other : {right.lower, right.upper}) {
      const double end = one == 0 || other == 0 ? 0 : one * other;
      all = {std::min(all.lower, end), std::max(all.upper, end)};
    }
  }
  return DoubleRange::widened(all.lower, all.upper);
}

/// Without its range.
RowModel product_terms(const RowModel& left, const RowModel& right) {
  RowModel result;
  result.length = std::min(left.length + right.length - 1, RowModel::most_terms);
  double dropped = 0;
  double partners = 0;
  for (int i = 0; i < left.length; ++i) {
    const int kept = std::min(right.length, RowModel::most_terms - i);
    for (int j = 0; j < kept; ++j) result.terms[i + j] += left.terms[i] * right.terms[j];
    if (kept < right.length) partners += abs(right.terms[kept]);
    dropped += abs(left.terms[i]) * partners;
  }
  const double first = left.size_from(0);
  const double second = right.size_from(0);
  result.error =
      up(dropped + product_rounding * first * second + left.error * (second + right.error) + right.error * first);
  return result;
}

/// Whether the terms after this one would most likely be lost in rounding. The residual answers for them either way.
bool has_died_down(const RowModel& model, int last) {
  return last > 0 && abs(model.terms[last]) + 0x1p-16 * abs(model.terms[last - 1]) < 0x1p-48 * abs(model.terms[0]);
}

/// A bound of |one - other|.
double distance(const RowModel& one, const RowModel& other) {
  double sum = one.error + other.error;
  for (int k = 0; k < std::max(one.length, other.length); ++k) sum += abs(one.terms[k] - other.terms[k]);
  return up(sum);
}

/// Any terms Q will do, since top / bottom - Q is (top - Q bottom) / bottom. `least` bounds the size of the divisor.
RowModel quotient_terms(const RowModel& top, const RowModel& bottom, double least, int most_terms) {
  RowModel result;
  result.length = std::min(bottom.length > 1 ? most_terms : top.length, most_terms);
  const double inverse = 1 / bottom.terms[0];
  for (int k = 0; k < result.length; ++k) {
    double rest = top.terms[k];
    for (int j = std::min(k, bottom.length - 1); j > 0; --j) rest -= bottom.terms[j] * result.terms[k - j];
    result.terms[k] = rest * inverse;
    if (has_died_down(result, k)) result.length = k + 1;
  }
  result.error = up(distance(top, product_terms(bottom, result)) / least);
  return result;
}

/// Of the terms alone.
RowModel slope_of_terms(const RowModel& model) {
  RowModel slope;
  slope.length = std::max(model.length - 1, 1);
  for (int k = 1; k < model.length; ++k) slope.terms[k - 1] = k * model.terms[k];
  slope.error = up(sum_rounding * slope.size_from(0));
  return slope;
}

RowModel& with_range(RowModel& model, DoubleRange range, bool is_defined) {
  model.range = range;
  model.is_defined = is_defined;
  return model.tighten();
}

/// Allows for infinite ends.
DoubleRange size_range(DoubleRange range) {
  return std::isnan(range.lower) || std::isnan(range.upper) ? DoubleRange{0, infinity<double>()}
                                                            : DoubleRange{least_size(range), range.size()};
}

}  // namespace

RowModel RowModel::of(DoubleRange range, bool is_defined) {
  RowModel model{{}, 1, infinity<double>(), range, is_defined};
  if (!range.is_finite() || !isfinite(range.middle())) return model;
  model.terms[0] = range.middle();
  model.error =
      range.lower == range.upper ? 0 : up(std::max(range.upper - model.terms[0], model.terms[0] - range.lower));
  return model;
}

double RowModel::size_from(int first) const {
  double sum = 0;
  for (int k = first; k < length; ++k) sum += abs(terms[k]);
  return up(sum);
}

RowModel& RowModel::tighten() {
  for (; length > 2 && abs(terms[length - 1]) < 0x1p-56 * abs(terms[0]); terms[--length] = 0)
    error = up(error + abs(terms[length - 1]));
  const double reach = up(size_from(1) + error);
  if (isfinite(reach + terms[0])) range = common_range(range, DoubleRange::widened(terms[0] - reach, terms[0] + reach));
  if (!isfinite(reach + terms[0]) || 2 * error > range.width()) *this = of(range, is_defined);
  return *this;
}

RowModel operator+(const RowModel& left, const RowModel& right) {
  RowModel sum;
  sum.length = std::max(left.length, right.length);
  for (int k = 0; k < sum.length; ++k) sum.terms[k] = left.terms[k] + right.terms[k];
  sum.error = up(left.error + right.error + sum_rounding * sum.size_from(0));
  return with_range(sum, left.range + right.range, left.is_defined && right.is_defined);
}

RowModel operator-(RowModel operand) {
  for (double& term : operand.terms) term = -term;
  operand.range = -operand.range;
  return operand;
}

RowModel operator*(const RowModel& left, const RowModel& right) {
  RowModel result = product_terms(left, right);
  return with_range(result, range_product(left.range, right.range), left.is_defined && right.is_defined);
}

RowModel operator/(const RowModel& top, const RowModel& bottom) {
  if (bottom.range.sign() == 0) return RowModel::of({}, false);
  RowModel result = quotient_terms(top, bottom, least_size(bottom.range), RowModel::most_terms);
  return with_range(result, range_product(top.range, reciprocal(bottom.range)), top.is_defined && bottom.is_defined);
}

RowModel power(const RowModel& base, int exponent) {
  if (exponent == 1) return base;
  const RowModel half = power(base, exponent / 2);
  const DoubleRange size = size_range(half.range);
  RowModel even = product_terms(half, half);
  with_range(even, DoubleRange::widened(size.lower * size.lower, size.upper * size.upper), base.is_defined);
  return exponent % 2 == 0 ? even : even * base;
}

RowModel abs(const RowModel& argument) {
  if (argument.range.sign() == 0) return RowModel::of(size_range(argument.range), argument.is_defined);
  return argument.range.sign() > 0 ? argument : -argument;
}

// For the terms P of the argument and Q of the result, E = exp(P) - Q has E' = P' E + (P' Q - Q'). So |E| is at most
// |E(0)| + |P' Q - Q'|, times exp(2 v) < 8^v, where P varies by at most v.
RowModel exp(const RowModel& argument) {
  constexpr double most_variation = 16;
  const double variation = argument.size_from(1);
  const bool is_narrow = variation + argument.error < most_narrow_variation;
  const DoubleRange range = is_narrow
                                ? DoubleRange{0, infinity<double>()}
                                : DoubleRange{exp_at(argument.range.lower).lower, exp_at(argument.range.upper).upper};
  if (!(variation < most_variation && argument.error < 0.5)) return RowModel::of(range, argument.is_defined);
  const RowModel slope = slope_of_terms(argument);
  RowModel result = RowModel::of(exp_at(argument.terms[0]));
  const double start_error = std::exchange(result.error, 0);
  result.length = argument.length > 1 ? RowModel::most_terms : 1;
  for (int k = 1; k < result.length; ++k) {
    double sum = 0;
    for (int j = std::min(k, slope.length) - 1; j >= 0; --j) sum += slope.terms[j] * result.terms[k - 1 - j];
    result.terms[k] = sum / k;
    if (has_died_down(result, k)) result.length = k + 1;
  }
  const double residual = distance(product_terms(slope, result), slope_of_terms(result));
  const double error = std::ldexp(start_error + residual, static_cast<int>(3 * variation) + 1);
  result.error = up(error + 2 * argument.error * (result.size_from(0) + error));
  return with_range(result, range, argument.is_defined);
}

// log P is log P(0) plus the integral of P' / P, which needs P to be positive all the way from t = 0.
RowModel log(const RowModel& argument) {
  const DoubleRange& values = argument.range;
  const double least = (DoubleRange::point(values.lower) - DoubleRange::point(argument.error)).lower;
  const bool has_series = argument.is_defined && least > 0;
  const bool is_narrow = has_series && argument.size_from(1) + argument.error < most_narrow_variation * least;
  const DoubleRange range =
      is_narrow ? DoubleRange() : DoubleRange{log_at(values.lower).lower, log_at(values.upper).upper};
  if (!has_series) return RowModel::of(range, argument.is_defined && values.lower > 0);
  RowModel terms = argument;
  terms.error = 0;
  const RowModel slope = quotient_terms(slope_of_terms(argument), terms, least, RowModel::most_terms - 1);
  RowModel result = RowModel::of(log_at(argument.terms[0]));
  result.length = argument.length > 1 ? slope.length + 1 : 1;
  for (int k = 1; k < result.length; ++k) result.terms[k] = slope.terms[k - 1] / k;
  result.error = up(result.error + slope.error + sum_rounding * slope.size_from(0) + argument.error / least);
  return with_range(result, range, true);
}

RowModel either(const RowModel& one, const RowModel& other) {
  RowModel result = one;
  result.error = distance(one, other);
  return with_range(result, hull(one.range, other.range), one.is_defined && other.is_defined);
}

// argument = k log 2 + r, where k times the first 32 bits of log 2 is exact, and so r is within 2^-53. With |r| < 0.35,
// Horner's rule on 15 terms is within 5 unit roundoffs.
DoubleRange exp_at(double argument) {
  constexpr double largest = 340;
  if (!(abs(argument) < largest)) return {argument > 0 ? 0x1p490 : 0, argument < 0 ? 0x1p-490 : infinity<double>()};
  const double k = std::floor(argument * std::numbers::log2e + 0.5);
  const double r = (argument - k * 0x1.62e42feep-1) - k * 0x1.a39ef35793c76p-33;
  static constexpr auto inverse_factorials = [] {
    std::array<double, 15> all{1};
    double factorial = 1;
    for (int j = 1; j < 15; ++j) all.at(j) = 1 / (factorial *= j);
    return all;
  }();
  const double value = std::ldexp(horner(inverse_factorials, r), static_cast<int>(k));
  return {value * (1 - product_rounding), value * (1 + product_rounding)};
}

// argument = 2^k (1 + s) / (1 - s) with |s| < 0.172, and the logarithm of that ratio is 2 (s + s^3/3 + ...). Each of
// the two parts is within 6 unit roundoffs.
DoubleRange log_at(double argument) {
  if (!(argument > 0 && isfinite(argument))) return {};
  int k = 0;
  double mantissa = std::frexp(argument, &k);
  if (mantissa < 1 / std::numbers::sqrt2) std::tie(mantissa, k) = std::pair(2 * mantissa, k - 1);
  const double s = (mantissa - 1) / (mantissa + 1);
  static constexpr auto inverse_odds = [] {
    std::array<double, 12> all{};
    for (int j = 0; j < 12; ++j) all.at(j) = 2.0 / (2 * j + 1);
    return all;
  }();
  const double sum = horner(inverse_odds, s * s);
  const double whole = k * std::numbers::ln2;
  const double error = product_rounding * (abs(whole) + abs(s * sum));
  return {whole + s * sum - error, whole + s * sum + error};
}

}  // namespace atomopt
