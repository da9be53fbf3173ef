#include "model/expression/node.hpp"

#include <algorithm>

#include "model/expression/pieces.hpp"
#include "model/expression/series.hpp"
#include "model/expression/unknowns.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

/// Releasing a node releases its operands. Those wait here, so that a long chain does not become a deep recursion.
void release(Expression::Node* node) {
  static thread_local std::vector<Expression::Node*>* waiting = nullptr;
  if (waiting != nullptr) return waiting->push_back(node);
  std::vector<Expression::Node*> own{node};
  waiting = &own;
  while (!own.empty()) {
    const std::unique_ptr<Expression::Node> next(own.back());
    own.pop_back();
  }
  waiting = nullptr;
}

}  // namespace

Expression make_node(Expression::Node::Kind kind, std::vector<Expression> operands, const Elementary* function) {
  return make_node({kind, {}, function, std::move(operands)});
}

Expression make_node(Expression::Node node) {
  for (const Expression& operand : node.operands) {
    node.is_constant = node.is_constant && operand.node().is_constant;
    node.has_spectral = node.has_spectral || operand.node().has_spectral;
    node.has_datum = node.has_datum || operand.node().has_datum;
    node.has_data_sum = node.has_data_sum || operand.node().has_data_sum;
    node.has_cosine_series = node.has_cosine_series || operand.node().has_cosine_series;
    node.has_unknown = node.has_unknown || operand.node().has_unknown;
  }
  if (node.has_unknown) require_affine(node);
  node.pieces = pieces_among(node.operands);
  return Expression(std::shared_ptr<Expression::Node>(new Expression::Node(std::move(node)), release));
}

Expression::Expression(Polynomial polynomial) {
  const bool is_constant = polynomial.degree() < 1;
  node_ = std::make_shared<Node>(Node{Node::Kind::polynomial, std::move(polynomial), nullptr, {}, is_constant});
}

Expression Expression::pi() { return make_node(Node::Kind::pi, {}); }

const Polynomial* Expression::polynomial() const {
  return node_->kind == Node::Kind::polynomial ? &node_->polynomial : nullptr;
}

std::optional<Rational> rational_value(const Expression& expression) {
  const Polynomial* polynomial = expression.polynomial();
  return polynomial != nullptr && polynomial->degree() < 1 ? std::optional(polynomial->coefficient(0)) : std::nullopt;
}

NodeOrder::NodeOrder(const Expression& root) {
  // Each entry is a node and how many of its operands have been entered.
  std::vector<std::pair<const Expression*, int>> path{{&root, 0}};
  while (!path.empty()) {
    auto& [expression, entered] = path.back();
    if (entered == count(expression->node().operands)) {
      nodes.push_back(expression);
      path.pop_back();
      continue;
    }
    const Expression& operand = expression->node().operands[entered++];
    if (uses[&operand.node()]++ == 0) path.emplace_back(&operand, 0);
    if (uses.size() > limits::expression_parts) throw InputError("this expression is past the limit of 200,000 parts");
  }
}

Expression with_operands(const Expression::Node& node, std::vector<Expression> operands) {
  using Kind = Expression::Node::Kind;
  const Expression& a = operands.front();
  const Expression& b = operands.back();
  switch (node.kind) {
    case Kind::add:
      return a + b;
    case Kind::subtract:
      return a - b;
    case Kind::multiply:
      return a * b;
    case Kind::series:
      return series_sum(node.basis, {operands.begin(), operands.end() - 1}, b);
    default:
      break;
  }
  // A constant operand may lie outside a domain. That makes it infeasible, and no bad input.
  const std::optional<Rational> second = rational_value(b);
  if (node.kind == Kind::divide && second) return *second != 0 ? a / b : a / make_node(Kind::multiply, {b, b});
  if (node.kind == Kind::power && second && is_integer(*second) && *second > 0) return pow(a, b);
  return make_node(node.kind, std::move(operands), node.function);
}

}  // namespace atomopt
