#include "model/expression/unknowns.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace atomopt {
namespace {

/// The name of one of them.
std::string some_unknown_in(Expression expression) {
  while (expression.node().kind != Expression::Node::Kind::unknown) {
    expression = Expression(*std::ranges::find_if(
        expression.node().operands, [](const Expression& operand) { return operand.node().has_unknown; }));
  }
  return expression.node().unknown->name;
}

/// Whether the operand is added to the others, as against one that scales or selects them.
bool is_term(const Expression::Node& node, int operand) {
  using Kind = Expression::Node::Kind;
  if (node.kind == Kind::series || node.kind == Kind::by_sign) return operand + 1 < count(node.operands);
  return node.kind == Kind::add || node.kind == Kind::subtract;
}

}  // namespace

Expression unknown(int index, std::string name) {
  Expression::Node node{Expression::Node::Kind::unknown};
  node.has_unknown = true;
  node.unknown = std::make_shared<const UnknownName>(UnknownName{index, std::move(name)});
  return make_node(std::move(node));
}

void require_no_unknown(const Expression& expression, std::string_view place) {
  if (expression.node().has_unknown)
    throw InputError(fmt::format("the unknown {} cannot stand {}; a design must be linear in its unknowns",
                                 some_unknown_in(expression).substr(0, 40), place));
}

void require_affine(const Expression::Node& node) {
  using Kind = Expression::Node::Kind;
  const auto refuse = [&](std::string_view place) {
    for (const Expression& operand : node.operands) require_no_unknown(operand, place);
  };
  if (node.kind == Kind::multiply && node.operands.front().node().has_unknown)
    require_no_unknown(node.operands.back(), "in a product with an unknown");
  if (node.kind == Kind::divide) require_no_unknown(node.operands.back(), "in a divisor");
  if (node.kind == Kind::by_sign) require_no_unknown(node.operands.back(), "in a condition or a step");
  if (node.kind == Kind::series) require_no_unknown(node.operands.back(), "in the argument of a polynomial");
  if (node.kind == Kind::power) refuse("in a power");
  if (node.kind == Kind::minimum || node.kind == Kind::maximum) refuse("under min or max");
  if (node.kind == Kind::angle) refuse("in an angle");
  if (node.kind == Kind::function && node.function->name() != "abs")
    refuse(fmt::format("under {}", node.function->name()));
  if (node.has_spectral) refuse("beside an eigenvalue or a norm");
}

bool has_abs_of_unknowns(const Expression& expression) {
  return std::ranges::any_of(NodeOrder(expression).nodes, [](const Expression* part) {
    return part->node().has_unknown && part->node().function != nullptr;
  });
}

Expression substituted(const Expression& expression, const Substitution& substitution) {
  if (!expression.node().has_unknown) return substitution.is_direction ? Expression() : expression;
  return fold<Expression>(expression, [&](const Expression& part, std::vector<Expression> operands) {
    const Expression::Node& node = part.node();
    if (!node.has_unknown) return part;
    if (node.unknown) return substitution.values[node.unknown->index];
    for (int k = 0; substitution.is_direction && k < count(operands); ++k) {
      if (is_term(node, k) && !node.operands[k].node().has_unknown) operands[k] = 0;
    }
    if (node.function == nullptr) return with_operands(node, std::move(operands));
    return substitution.side == 0 ? abs(operands.front()) : substitution.side * operands.front();
  });
}

}  // namespace atomopt
