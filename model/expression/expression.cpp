// Builds expressions. Only what is exact and keeps the domain is worked out at once.
#include <fmt/format.h>

#include "model/expression/node.hpp"
#include "model/expression/series.hpp"
#include "model/expression/series_forms.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {
namespace {

using NodeKind = Expression::Node::Kind;

/// Whether it is defined everywhere, as far as a glance tells.
bool is_plainly_total(const Expression& expression) {
  return expression.node().kind == NodeKind::polynomial || expression.node().kind == NodeKind::pi;
}

double rough_log2(const Rational& value) {
  const long exponent = binary_exponent(value);
  return static_cast<double>(exponent) + std::log2(to_double(value / power_of_two(exponent)));
}

/// log(a) / log(b) for rationals, where that is whole.
std::optional<Rational> whole_ratio_of_logarithms(const Expression& top, const Expression& bottom) {
  const auto argument_of = [](const Expression& call) {
    const Expression::Node& node = call.node();
    return node.kind == NodeKind::function && node.function->name() == "log" ? rational_value(node.operands.front())
                                                                             : std::nullopt;
  };
  const std::optional<Rational> argument = argument_of(top);
  const std::optional<Rational> base = argument_of(bottom);
  return argument && base && *argument > 0 && *base > 0 ? whole_logarithm(*argument, *base) : std::nullopt;
}

/// Null unless it is one polynomial over another. Such fractions are scaled and added as they stand, which keeps the
/// entries of C inv(M) B single fractions.
const Polynomial* plain_divisor(const Expression& expression) {
  const Expression::Node& node = expression.node();
  return node.kind == NodeKind::divide && node.operands[0].polynomial() != nullptr ? node.operands[1].polynomial()
                                                                                   : nullptr;
}

Expression extreme(NodeKind kind, const Expression& one, const Expression& other) {
  const std::optional<Rational> first = rational_value(one);
  const std::optional<Rational> second = rational_value(other);
  if (first && second) return (*first < *second) == (kind == NodeKind::minimum) ? one : other;
  return make_node(kind, {one, other});
}

}  // namespace

Expression Expression::combine(const Expression& left, char operation, const Expression& right) {
  const Polynomial* first = left.polynomial();
  const Polynomial* second = right.polynomial();
  const bool left_is_zero = first != nullptr && first->is_zero();
  const bool right_is_zero = second != nullptr && second->is_zero();
  const bool are_polynomials = first != nullptr && second != nullptr;
  if (operation == '+' || operation == '-') {
    if (are_polynomials) return operation == '+' ? *first + *second : *first - *second;
    if (right_is_zero) return left;
    if (left_is_zero) return operation == '+' ? right : -right;
    const Polynomial* divisor = plain_divisor(left);
    if (const Polynomial* other = plain_divisor(right);
        divisor != nullptr && other != nullptr && (*divisor - *other).is_zero())
      return combine(left.node().operands[0], operation, right.node().operands[0]) / *divisor;
    return make_node(operation == '+' ? NodeKind::add : NodeKind::subtract, {left, right});
  }
  if (operation == '/') {
    if (right_is_zero) throw InputError("division by zero");
    if (const std::optional<Rational> whole = whole_ratio_of_logarithms(left, right)) return *whole;
    return are_polynomials && second->degree() == 0 ? Expression(*first / *second)
                                                    : make_node(NodeKind::divide, {left, right});
  }
  if (are_polynomials) {
    if (first->degree() + second->degree() > limits::degree)
      throw InputError("the degree here is past the limit of 20,000");
    return *first * *second;
  }
  if ((left_is_zero && is_plainly_total(right)) || (right_is_zero && is_plainly_total(left))) return 0;
  if (rational_value(left) == 1) return right;
  if (plain_divisor(left) != nullptr && rational_value(right)) return right * left;
  if (plain_divisor(right) != nullptr && rational_value(left))
    return (left * right.node().operands[0]) / right.node().operands[1];
  const std::vector<Expression>& factors = right.node().operands;
  if (rational_value(left) && right.node().kind == NodeKind::multiply && rational_value(factors[0]))
    return (left * factors[0]) * factors[1];
  return rational_value(right) == 1 ? left : make_node(NodeKind::multiply, {left, right});
}

std::optional<Rational> whole_logarithm(const Rational& argument, const Rational& base) {
  // Each factor of the base adds a bit or more to the height, so this bounds the work.
  const double guess = std::round(rough_log2(argument) / rough_log2(base));
  const auto least_bits = static_cast<double>(std::max(height_bits(base) - 1, 1L));
  if (!(std::abs(guess) * least_bits <= static_cast<double>(height_bits(argument)))) return std::nullopt;
  return power(base, std::lround(guess)) == argument ? std::optional<Rational>(std::lround(guess)) : std::nullopt;
}

Expression apply(const Elementary& function, const Expression& argument) {
  if (const std::optional<Rational> value = rational_value(argument)) {
    const StandardArithmetic arithmetic;
    if (!function.domain.part.holds(*value))
      throw InputError(fmt::format("{}({}) is not a real number", function.name(), to_decimal(*value, 6)));
    if (const std::optional<Rational> result = function.rational_value(*value)) return *result;
  }
  return make_node(NodeKind::function, {argument}, &function);
}

Expression pow(const Expression& base, const Expression& exponent) {
  const StandardArithmetic arithmetic;
  const std::optional<Rational> fixed_base = rational_value(base);
  const std::optional<Rational> fixed = rational_value(exponent);
  if (fixed_base && *fixed_base < 0 && !(fixed && is_integer(*fixed)))
    throw InputError("a negative number has only whole powers; for a cube root write cbrt");
  if (fixed_base && fixed) {
    if (const std::optional<Rational> result = exact_power(*fixed_base, *fixed)) return *result;
  }
  if (fixed && abs(*fixed) > limits::degree) throw InputError("this exponent is past the limit of 20,000");
  if (fixed && is_integer(*fixed) && *fixed >= 0 && base.polynomial() != nullptr)
    return pow(*base.polynomial(), static_cast<int>(to_double(*fixed)));
  return fixed == 1 ? base : make_node(NodeKind::power, {base, exponent});
}

Expression min(const Expression& one, const Expression& other) { return extreme(NodeKind::minimum, one, other); }
Expression max(const Expression& one, const Expression& other) { return extreme(NodeKind::maximum, one, other); }
Expression by_sign(const Expression& test, const Expression& negative, const Expression& zero,
                   const Expression& positive) {
  if (const std::optional<Rational> value = rational_value(test))
    return *value < 0 ? negative : *value == 0 ? zero : positive;
  return make_node(NodeKind::by_sign, {negative, zero, positive, test});
}

Expression atan2(const Expression& y, const Expression& x) {
  if (rational_value(y) == 0 && rational_value(x) == 0) throw InputError("the origin has no angle");
  return make_node(NodeKind::angle, {y, x});
}

Expression sign(const Expression& argument) { return by_sign(argument, -1, 0, 1); }
Expression floor(const Expression& argument) { return apply(elementary("floor"), argument); }
Expression ceil(const Expression& argument) { return -floor(-argument); }
Expression round(const Expression& argument) {
  const Expression upward = floor(argument + Rational(1, 2));
  return by_sign(argument, ceil(argument - Rational(1, 2)), upward, upward);
}
Expression mod(const Expression& value, const Expression& divisor) { return value - divisor * floor(value / divisor); }
Expression abs(const Expression& argument) { return apply(elementary("abs"), argument); }
Expression sqrt(const Expression& argument) { return apply(elementary("sqrt"), argument); }
Expression cbrt(const Expression& argument) { return apply(elementary("cbrt"), argument); }
Expression exp(const Expression& argument) { return apply(elementary("exp"), argument); }
Expression exp2(const Expression& argument) { return apply(elementary("exp2"), argument); }
Expression expm1(const Expression& argument) { return apply(elementary("expm1"), argument); }
Expression log(const Expression& argument) { return apply(elementary("log"), argument); }
Expression log2(const Expression& argument) { return apply(elementary("log2"), argument); }
Expression log10(const Expression& argument) { return apply(elementary("log10"), argument); }
Expression log1p(const Expression& argument) { return apply(elementary("log1p"), argument); }
Expression sin(const Expression& argument) { return apply(elementary("sin"), argument); }
Expression cos(const Expression& argument) { return apply(elementary("cos"), argument); }
Expression tan(const Expression& argument) { return apply(elementary("tan"), argument); }
Expression asin(const Expression& argument) { return apply(elementary("asin"), argument); }
Expression acos(const Expression& argument) { return apply(elementary("acos"), argument); }
Expression atan(const Expression& argument) { return apply(elementary("atan"), argument); }
Expression sinh(const Expression& argument) { return apply(elementary("sinh"), argument); }
Expression cosh(const Expression& argument) { return apply(elementary("cosh"), argument); }
Expression tanh(const Expression& argument) { return apply(elementary("tanh"), argument); }
Expression erf(const Expression& argument) { return apply(elementary("erf"), argument); }
Expression erfcx(const Expression& argument) { return apply(elementary("erfcx"), argument); }
Expression gamma(const Expression& argument) { return apply(elementary("gamma"), argument); }
Expression lgamma(const Expression& argument) { return apply(elementary("lgamma"), argument); }
Expression lambertw(const Expression& argument) { return apply(elementary("lambertw"), argument); }
Expression polygamma(const Rational& order, const Expression& argument) {
  return apply(elementary("polygamma", order), argument);
}
Expression besselj(const Rational& order, const Expression& argument) {
  return apply(elementary("besselj", order), argument);
}
Expression besseli(const Rational& order, const Expression& argument) {
  return apply(elementary("besseli", order), argument);
}

Expression polyval(const std::vector<Expression>& descending, const Expression& x) {
  return series_sum(Basis::monomial, {descending.rbegin(), descending.rend()}, x);
}

Expression chebval(const Expression& x, const std::vector<Expression>& ascending) {
  return series_sum(Basis::chebyshev, ascending, x);
}

Expression bezier(const std::vector<Expression>& control_points, const Expression& t) {
  return bernstein_sum(control_points, t);
}

}  // namespace atomopt
