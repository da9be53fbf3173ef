#include "model/enclosure/balls/growth.hpp"

namespace atomopt {
namespace {

GrowthScale combined(const GrowthScale& one, const Rational& weight, const GrowthScale& other) {
  return {one.rate + weight * other.rate, one.degree + weight * other.degree, one.logs + weight * other.logs,
          one.double_logs + weight * other.double_logs};
}

Bounds up_to(const Bounds& most) { return {Dyadic(), most.upper, true}; }
Bounds at_least(const Bounds& least) { return {least.lower, Bounds().upper, true}; }

/// A bound of v^degree e^(-decay (v - 1)) for v >= 1. Its logarithm has the slope degree / v - decay, so it falls from
/// v = 1 on unless it has a peak at v = degree / decay.
Bounds peak_of(const Rational& degree, const Rational& decay) {
  return degree <= decay ? Bounds(Rational(1)) : power(Bounds(degree / decay), degree) * exp(Bounds(decay - degree));
}

/// The sum is the leading scale times the sum of factor * (scale / leading). Each such ratio is bounded for all u, and
/// tends to 0 unless it is 1.
std::optional<Growth> growth_of_sum(const std::vector<Rational>& weights, const std::vector<Growth>& operands,
                                    Holding holding) {
  const auto counts = [&](int k) { return weights[k] != 0 && operands[k].factor.signs().single() != 0; };
  std::optional<GrowthScale> leading;
  for (int k = 0; k < count(operands); ++k) {
    if (counts(k) && (!leading || combined(operands[k].scale, -1, *leading).trend() > 0)) leading = operands[k].scale;
  }
  if (!leading) return std::nullopt;
  Growth sum{Bounds(Rational(0)), *leading};
  for (int k = 0; k < count(operands); ++k) {
    if (!counts(k)) continue;
    const GrowthScale ratio = combined(operands[k].scale, -1, *leading);
    const Bounds share =
        holding == Holding::eventually && ratio.trend() < 0 ? up_to(Bounds(power_of_two(-4096))) : ratio.range();
    sum.factor = sum.factor + Bounds(weights[k]) * operands[k].factor * share;
  }
  return sum;
}

}  // namespace

// Since 1 + log v <= v, each factor is at most the one before it: 1 + log L <= L <= u. So a positive power of a later
// factor can be charged to an earlier one, and a negative one dropped. Each factor is also e^(v - 1) for the next one,
// v. That leaves the function of peak_of, in the factor after the leading one.
Bounds GrowthScale::range() const {
  if (trend() == 0) return Bounds(Rational(1));
  if (trend() > 0) return reciprocal(combined({}, -1, *this).range());
  const Rational none = 0;
  const Rational of_logs = logs + std::max(double_logs, none);
  if (rate != 0) return up_to(peak_of(degree + std::max(of_logs, none), -rate));
  return up_to(degree != 0 ? peak_of(of_logs, -degree) : peak_of(double_logs, -logs));
}

// An exponent of at least c u gives at least e^c e^(c (u - 1)), and one of c (1 + log u) gives e^c u^c.
std::optional<Growth> growth_of_exp(const Growth& exponent) {
  const GrowthScale& scale = exponent.scale;
  const GrowthScale linear{0, 1};
  const bool is_linear = combined(scale, -1, linear).trend() >= 0;
  const GrowthScale rest = combined(scale, -1, is_linear ? linear : GrowthScale{0, 0, 1});
  if (rest.trend() < 0) return std::nullopt;
  const Bounds slope = exponent.factor * rest.range();
  const bool rises = arf_sgn(slope.lower) > 0;
  if (!rises && arf_sgn(slope.upper) >= 0) return std::nullopt;
  const std::optional<Rational> c =
      rational_bound(rises ? slope.lower : slope.upper, rises ? Rounding::down : Rounding::up);
  if (!c) return std::nullopt;
  const Bounds start = exp(Bounds(*c));
  const bool is_exact = rational_bound(rises ? slope.upper : slope.lower, rises ? Rounding::up : Rounding::down) == c;
  return Growth{is_exact ? start
                : rises  ? at_least(start)
                         : up_to(start),
                is_linear ? GrowthScale{*c} : GrowthScale{0, *c}};
}

// Each factor of the scale is the exponential of the next one less 1. For the last, 0 <= log M <= 2 sqrt(M).
std::optional<Growth> growth_of_log(const Growth& argument, Holding holding) {
  const auto& [rate, degree, logs, double_logs] = argument.scale;
  if (!argument.factor.signs().positive) return std::nullopt;
  const Bounds one(Rational(1));
  return growth_of_sum({1, rate, degree, logs, 2 * double_logs},
                       {{log(argument.factor) + Bounds(-rate - degree - logs)},
                        {one, {0, 1}},
                        {one, {0, 0, 1}},
                        {one, {0, 0, 0, 1}},
                        {hull(Bounds(Rational(0)), one), {0, 0, 0, Rational(1, 2)}}},
                       holding);
}

std::optional<Growth> growth_of(const TapeNode& node, const std::vector<Growth>& operands, Holding holding) {
  if (operands.empty()) return std::nullopt;
  const Growth& a = operands.front();
  const Growth& b = operands.back();
  switch (node.operation) {
    case Primitive::sum:
      return growth_of_sum(node.weights, operands, holding);
    case Primitive::product:
      return Growth{a.factor * b.factor, combined(a.scale, 1, b.scale)};
    case Primitive::quotient:
      return Growth{a.factor * reciprocal(b.factor), combined(a.scale, -1, b.scale)};
    case Primitive::power:
      return Growth{power(a.factor, node.exponent), combined({}, node.exponent, a.scale)};
    case Primitive::cbrt:
      return Growth{cbrt(a.factor), combined({}, Rational(1, 3), a.scale)};
    case Primitive::abs:
      return Growth{abs(a.factor), a.scale};
    case Primitive::floor:
      return growth_of_sum({1, -1}, {a, {hull(Bounds(Rational(0)), Bounds(Rational(1)))}}, holding);
    case Primitive::function:
      return node.function->enclosures().growth(a, holding);
    case Primitive::polynomial:
    case Primitive::pi:
    case Primitive::real_power:
    case Primitive::minimum:
    case Primitive::choice:
    case Primitive::by_sign:
    case Primitive::share:
    case Primitive::datum:
    case Primitive::data_sum:
      break;
  }
  return std::nullopt;
}

}  // namespace atomopt
