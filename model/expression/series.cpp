#include "model/expression/series.hpp"

#include <algorithm>

#include "model/expression/series_forms.hpp"

namespace atomopt {
namespace {

/// Shorter ones are enclosed well enough, and exact algebra may factor them.
constexpr int least_summed_cosines = 12;

bool is_cosine_series(Basis basis, const std::vector<Expression>& ascending, const Expression& argument) {
  const Expression::Node& node = argument.node();
  return basis == Basis::chebyshev && count(ascending) >= least_summed_cosines && node.function == &elementary("cos") &&
         !node.has_datum && !node.pieces && !node.has_spectral &&
         std::ranges::all_of(ascending, [](const Expression& each) { return rational_value(each).has_value(); });
}

std::optional<Polynomial> from_rational_list(const std::vector<Expression>& ascending, Basis basis) {
  std::vector<Rational> values;
  for (const Expression& coefficient : ascending) {
    std::optional<Rational> value = rational_value(coefficient);
    if (!value) return std::nullopt;
    values.push_back(std::move(*value));
  }
  return Polynomial::from_coefficients(values, basis);
}

}  // namespace

Expression series_sum(Basis basis, std::vector<Expression> ascending, const Expression& argument) {
  require_coefficients(ascending);
  const std::optional<Polynomial> outer = from_rational_list(ascending, basis);
  if (outer && argument.polynomial() != nullptr) return outer->substitute(*argument.polynomial());
  const bool has_cosines = is_cosine_series(basis, ascending, argument);
  ascending.push_back(argument);
  const bool has_unknown =
      std::ranges::any_of(ascending, [](const Expression& operand) { return operand.node().has_unknown; });
  if (!has_cosines && !has_unknown) return nested_sum(basis, std::move(ascending));
  Expression::Node node{Expression::Node::Kind::series};
  node.operands = std::move(ascending);
  node.basis = basis;
  node.has_cosine_series = has_cosines;
  return make_node(std::move(node));
}

Expression nested_sum(Basis basis, std::vector<Expression> operands) {
  const Expression argument = std::move(operands.back());
  operands.pop_back();
  if (basis == Basis::chebyshev) return clenshaw_sum(operands, argument);
  std::ranges::reverse(operands);
  return horner_sum(operands, argument);
}

Expression with_cosines_summed(const Expression& expression) {
  if (!expression.node().has_cosine_series) return expression;
  return fold<Expression>(expression, [](const Expression& part, std::vector<Expression> operands) {
    const Expression::Node& node = part.node();
    if (!node.has_cosine_series) return part;
    if (node.kind != Expression::Node::Kind::series || node.has_unknown)
      return with_operands(node, std::move(operands));
    const Expression& angle = operands.back().node().operands.front();
    Expression sum = operands.front();
    for (int k = 1; k + 1 < count(operands); ++k) {
      // The first wave keeps the domain of the angle.
      if (k == 1 || rational_value(operands[k]) != 0) sum = sum + operands[k] * cos(k * angle);
    }
    return sum;
  });
}

}  // namespace atomopt
