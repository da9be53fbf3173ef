// Piecewise functions. A problem with one as its objective is one problem for each piece.
#pragma once

#include <atomopt/problem.hpp>

#include "model/expression/node.hpp"

namespace atomopt {

struct Pieces {
  /// The piece that holds x, or the nearest one.
  int index_at(const Rational& x) const;

  /// Ascending, and one more than the functions.
  std::vector<Rational> breaks;
  std::vector<Expression> functions;
};

/// Null if there are none. Different breaks are bad input.
std::shared_ptr<const Pieces> pieces_among(const std::vector<Expression>& operands);
/// Refuses a piecewise function.
void require_no_pieces(const Expression& expression);

/// With a tree of branches in place of each piecewise function.
Expression as_branches(const Expression& expression);

/// Null unless the objective is piecewise.
inline const Pieces* pieces_of(const ExpressionProblem& problem) { return problem.objective().node().pieces.get(); }
/// With that piece in the objective, and its interval as two further constraints.
ExpressionProblem on_piece(const ExpressionProblem& problem, int index);

}  // namespace atomopt
