// Walking over the polynomials of a problem, and making a problem from another one's parts.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// Calls visit(entry) for the lower triangle.
template <class Entry, class Visit>
void for_each_entry(const SymmetricMatrix<Entry>& matrix, Visit visit) {
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j <= i; ++j) visit(matrix(i, j));
  }
}

/// The same for the objective and all constraints.
template <class Entry, class Visit>
void for_each_entry(const BasicProblem<Entry>& problem, Visit visit) {
  visit(problem.objective());
  for (const BasicConstraint<Entry>& constraint : problem.constraints()) for_each_entry(constraint.matrix, visit);
}

/// The matrix of change(entry), whose entries may be of another type.
template <class Target, class Entry, class Change>
SymmetricMatrix<Target> converted(const SymmetricMatrix<Entry>& matrix, Change change) {
  if (matrix.size() == 1) return SymmetricMatrix<Target>::scaled_identity(change(matrix(0, 0)), 1);
  std::vector<std::vector<Target>> rows(matrix.size());
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j < matrix.size(); ++j) rows[i].push_back(j < i ? rows[j][i] : change(matrix(i, j)));
  }
  return SymmetricMatrix<Target>(rows);
}

/// Nothing if an entry is not plainly a polynomial.
std::optional<PolynomialMatrix> as_polynomials(const ExpressionMatrix& matrix);

ExpressionProblem as_expressions(const Problem& problem);

/// Minimizes another objective under the same constraints.
inline Problem with_minimand(const Problem& problem, Polynomial minimand) {
  Problem result = Problem::minimize(std::move(minimand));
  for (const Constraint& constraint : problem.constraints()) result.subject_to(constraint);
  return result;
}

/// The problem with change(entry) for the objective and for each entry of a constraint.
template <class Change>
Problem transformed(const Problem& problem, Change change) {
  Problem result(problem.sense(), change(problem.objective()));
  for (const Constraint& constraint : problem.constraints())
    result.subject_to({constraint.matrix.transformed(change), constraint.relation});
  return result;
}

}  // namespace atomopt
