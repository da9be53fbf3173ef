#include "model/expression/data_sum.hpp"

#include <cmath>

namespace atomopt {

DataColumn::DataColumn(std::vector<Rational> entries) : values(std::move(entries)) {
  rounded.reserve(values.size());
  int lowest = 0;
  int highest = 0;
  for (const Rational& value : values) {
    const double nearest = mpq_get_d(raw(value));
    const bool fits = std::isnormal(nearest) && mpz_popcount(mpq_denref(raw(value))) == 1 &&
                      mpz_sizeinbase(mpq_numref(raw(value)), 2) <= std::numeric_limits<double>::digits;
    is_exact = is_exact && (fits || value == 0);
    // Rounding keeps the order.
    if (!rounded.empty() && nearest <= rounded[lowest] && value < values[lowest]) lowest = count(rounded);
    if (!rounded.empty() && nearest >= rounded[highest] && value > values[highest]) highest = count(rounded);
    rounded.push_back(nearest);
  }
  least = values[lowest];
  most = values[highest];
}

Expression DataSum::term_at(int row) const {
  return fold<Expression>(term, [&](const Expression& part, std::vector<Expression> operands) -> Expression {
    const Expression::Node& node = part.node();
    if (!node.has_datum) return part;
    return node.column ? Expression(node.column->values[row]) : with_operands(node, std::move(operands));
  });
}

Expression datum(std::vector<Rational> column) {
  Expression::Node node{Expression::Node::Kind::datum};
  node.has_datum = true;
  node.column = std::make_shared<const DataColumn>(std::move(column));
  return Expression(std::make_shared<const Expression::Node>(std::move(node)));
}

Expression data_sum(const Expression& term, int rows) {
  Expression::Node node{Expression::Node::Kind::data_sum};
  node.is_constant = term.node().is_constant;
  node.has_data_sum = true;
  node.sum = std::make_shared<const DataSum>(DataSum{term, rows});
  return Expression(std::make_shared<const Expression::Node>(std::move(node)));
}

bool is_polynomial_in_each_row(const Expression& term) {
  using Kind = Expression::Node::Kind;
  return fold<bool>(term, [](const Expression& part, const std::vector<bool>& operands) {
    const Expression::Node& node = part.node();
    if (node.kind == Kind::polynomial || node.kind == Kind::datum) return true;
    if (operands.size() != 2 || !operands[0] || !operands[1]) return false;
    const Rational exponent = rational_value(node.operands[1]).value_or(-1);
    return node.kind == Kind::add || node.kind == Kind::subtract || node.kind == Kind::multiply ||
           (node.kind == Kind::divide && node.operands[1].node().is_constant) ||
           (node.kind == Kind::power && is_integer(exponent) && exponent >= 0);
  });
}

}  // namespace atomopt
