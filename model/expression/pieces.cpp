#include "model/expression/pieces.hpp"

#include <algorithm>

#include "model/support/limits.hpp"

namespace atomopt {
namespace {

template <class Replace>
Expression with_pieces_replaced(const Expression& expression, Replace replace) {
  if (!expression.node().pieces) return expression;
  return fold<Expression>(expression, [&](const Expression& part, std::vector<Expression> operands) {
    const Expression::Node& node = part.node();
    if (!node.pieces) return part;
    return operands.empty() ? replace(*node.pieces) : with_operands(node, std::move(operands));
  });
}

Expression branches_between(const Pieces& pieces, int first, int end) {
  if (end - first == 1) return pieces.functions[first];
  const int middle = (first + end) / 2;
  const Expression right = branches_between(pieces, middle, end);
  return by_sign(Expression::variable() - pieces.breaks[middle], branches_between(pieces, first, middle), right, right);
}

}  // namespace

Expression as_branches(const Expression& expression) {
  return with_pieces_replaced(expression, [](const Pieces& pieces) {
    const Expression x = Expression::variable();
    return branches_between(pieces, 0, count(pieces.functions)) + 0 * sqrt(x - pieces.breaks.front()) +
           0 * sqrt(pieces.breaks.back() - x);
  });
}

int Pieces::index_at(const Rational& x) const {
  return static_cast<int>(std::upper_bound(breaks.begin() + 1, breaks.end() - 1, x) - breaks.begin()) - 1;
}

std::shared_ptr<const Pieces> pieces_among(const std::vector<Expression>& operands) {
  std::shared_ptr<const Pieces> found;
  for (const Expression& operand : operands) {
    const std::shared_ptr<const Pieces>& own = operand.node().pieces;
    if (found && own && found != own && found->breaks != own->breaks)
      throw InputError("piecewise functions in one expression must have the same breaks");
    if (own) found = own;
  }
  return found;
}

void require_no_pieces(const Expression& expression) {
  if (expression.node().pieces)
    throw InputError("a piecewise function cannot stand inside a matrix or another piecewise; write it with if");
}

Expression piecewise(const std::vector<Rational>& breaks, const std::vector<Expression>& pieces) {
  if (pieces.empty() || breaks.size() != pieces.size() + 1)
    throw InputError("piecewise needs one break more than it has pieces, and at least one piece");
  if (count(pieces) > limits::degree) throw InputError("this function is past the limit of 20,000 pieces");
  if (std::ranges::adjacent_find(breaks, std::greater_equal()) != breaks.end())
    throw InputError("the breaks of piecewise must rise");
  for (const Expression& piece : pieces) {
    require_no_pieces(piece);
    if (piece.node().has_spectral) throw InputError("a piece cannot hold an eigenvalue or the norm of a matrix");
  }
  Expression::Node node{Expression::Node::Kind::piecewise};
  node.is_constant = false;
  node.pieces = std::make_shared<const Pieces>(Pieces{breaks, pieces});
  const Expression whole(std::make_shared<const Expression::Node>(std::move(node)));
  const bool has_unknown =
      std::ranges::any_of(pieces, [](const Expression& piece) { return piece.node().has_unknown; });
  return has_unknown ? as_branches(whole) : whole;
}

ExpressionProblem on_piece(const ExpressionProblem& problem, int index) {
  ExpressionProblem result(problem.sense(), with_pieces_replaced(problem.objective(), [&](const Pieces& pieces) {
                             return pieces.functions[index];
                           }));
  for (const Alternatives& constraint : problem.constraints()) result.subject_to(constraint);
  const std::vector<Rational>& breaks = pieces_of(problem)->breaks;
  const Expression x = Expression::variable();
  result.subject_to(x >= breaks[index]);
  result.subject_to(index + 2 == count(breaks) ? x <= breaks.back() : x < breaks[index + 1]);
  return result;
}

}  // namespace atomopt
