// Derivatives of expressions.
#include "model/expression/data_sum.hpp"
#include "model/expression/series.hpp"

namespace atomopt {
namespace {

/// Leaves out a term that is plainly 0, which a product would keep for the sake of its domain.
Expression times_slope(const Expression& factor, const Expression& slope) {
  return rational_value(slope) == 0 ? slope : factor * slope;
}

/// The coefficients of T' follow from d_(k-1) = d_(k+1) + 2k c_k, in which d_0 counts half.
Expression series_slope(const Expression::Node& node, const std::vector<Expression>& slopes) {
  const int length = count(node.operands) - 1;
  const bool is_chebyshev = node.basis == Basis::chebyshev;
  std::vector<Expression> lowered(length + 1);
  for (int k = length - 1; k > 0; --k)
    lowered[k - 1] = is_chebyshev ? lowered[k + 1] + 2 * k * node.operands[k] : k * node.operands[k];
  if (is_chebyshev) lowered[0] = Rational(1, 2) * lowered[0];
  lowered.resize(std::max(length - 1, 1));
  const Expression& argument = node.operands.back();
  return times_slope(series_sum(node.basis, std::move(lowered), argument), slopes.back()) +
         series_sum(node.basis, {slopes.begin(), slopes.end() - 1}, argument);
}

Expression slope_of(const Expression& expression, const std::vector<Expression>& slopes) {
  using Kind = Expression::Node::Kind;
  const Expression::Node& node = expression.node();
  if (node.is_constant) return 0;
  if (node.kind == Kind::spectral)
    throw InputError("an eigenvalue or a norm may have kinks, where it has no derivative");
  if (node.kind == Kind::piecewise)
    throw InputError("a piecewise function may have kinks and jumps; differentiate its pieces");
  if (node.kind == Kind::data_sum) return data_sum(node.sum->term.derivative(), node.sum->rows);
  if (node.kind == Kind::polynomial) return node.polynomial.derivative();
  const Expression& u = node.operands.front();
  const Expression& v = node.operands.back();
  switch (node.kind) {
    case Kind::add:
      return slopes[0] + slopes[1];
    case Kind::subtract:
      return slopes[0] - slopes[1];
    case Kind::multiply:
      return times_slope(v, slopes[0]) + times_slope(u, slopes[1]);
    case Kind::divide:
      return (slopes[0] - times_slope(expression, slopes[1])) / v;
    case Kind::power:
      if (v.node().is_constant) return v * pow(u, v - 1) * slopes[0];
      return expression * (log(u) * slopes[1] + times_slope(v / u, slopes[0]));
    case Kind::angle:
      return (times_slope(v, slopes[0]) - times_slope(u, slopes[1])) / (pow(u, 2) + pow(v, 2));
    case Kind::series:
      if (node.has_unknown) return series_slope(node, slopes);
      return fold<Expression>(nested_sum(node.basis, node.operands), slope_of);
    case Kind::by_sign:
      throw InputError("a branch may jump, and has no derivative there; differentiate what is inside it");
    case Kind::function:
      return node.function->derivative(u, expression) * slopes[0];
    default:
      throw InputError("min and max have kinks, where they have no derivative; differentiate what is inside them");
  }
}

}  // namespace

// The term 0 * f keeps the domain, which the slope 1 / x of a logarithm would otherwise double.
Expression Expression::derivative() const { return fold<Expression>(*this, slope_of) + 0 * *this; }

}  // namespace atomopt
