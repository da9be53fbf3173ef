// Walking over the polynomials of a problem, and making a problem from another one's parts.
#pragma once

#include "model/polynomial/matrix_parts.hpp"

namespace atomopt {

/// Calls visit(entry) for the objective and the lower triangle of each constraint.
template <class Entry, class Visit>
void for_each_entry(const BasicProblem<Entry>& problem, Visit visit) {
  visit(problem.objective());
  for (const BasicConstraint<Entry>& constraint : problem.constraints()) for_each_entry(constraint.matrix, visit);
}

ExpressionProblem as_expressions(const Problem& problem);
inline ExpressionProblem as_expressions(ExpressionProblem problem) { return problem; }

/// The same problem with_cosines_summed. Nothing if that would change nothing.
std::optional<ExpressionProblem> with_cosines_summed(const ExpressionProblem& problem);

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
