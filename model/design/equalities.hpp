// The equalities of a design, exactly.
#pragma once

#include <atomopt/design_problem.hpp>

#include "model/expression/affine_forms.hpp"
#include "model/numbers/sparse_matrix.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// Each says that the sum of coefficient * unknown, and the constant in the column after theirs, is 0.
using Equations = std::vector<SparseMatrix::Row>;

/// Those that an equality comes to. Data that are not plainly rational are bad input.
Equations equations_of(const DesignConstraint& equality, int unknowns);
/// Of all its equalities.
Equations equations_of(const DesignProblem& problem);

/// For some unknowns, their values as rows in the others. Nothing if the equations contradict each other.
std::optional<std::map<int, SparseMatrix::Row>> solved_for_some(const Equations& equations, int unknowns);

/// The rows of the forms at a point. Nothing unless each part has an exact value there.
std::optional<std::vector<std::vector<Symbolic>>> exact_rows_at(const AffineForms& forms, const Rational& x,
                                                                Watch& watch);

/// The lower triangle, row by row.
std::vector<Expression> entries_of(const ExpressionMatrix& matrix);

}  // namespace atomopt
