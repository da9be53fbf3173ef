#include "provers/as_written.hpp"

#include "model/expression/node.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/polynomial/writing.hpp"
#include "model/problem/problem_parts.hpp"

namespace atomopt {
namespace {

/// Whether it is a constant times even powers, so that it is least at its roots if it has any.
bool is_written_as_square(const Expression& writing) {
  return fold<bool>(writing, [](const Expression& part, const std::vector<bool>& are_squares) {
    const Expression::Node& node = part.node();
    if (node.kind == Expression::Node::Kind::multiply) return are_squares[0] && are_squares[1];
    if (node.kind == Expression::Node::Kind::power) return is_integer(rational_value(node.operands[1]).value() / 2);
    return rational_value(part) > 0;
  });
}

}  // namespace

bool is_better_as_written(const Problem& problem) {
  bool has_any = false;
  bool are_all_fit = true;
  for_each_entry(problem, [&](const Polynomial& entry) {
    const bool is_structured = has_structure(entry);
    has_any = has_any || is_structured;
    are_all_fit = are_all_fit && (is_structured || entry.degree() <= most_plain_degree);
  });
  if (!has_any || !are_all_fit || problem.objective().degree() < 1) return false;
  // A square is likely to reach 0, which only exact algebra can show. Up to here that is cheap even if it does not.
  constexpr int most_cheap_degree = 400;
  const Expression* writing = writing_of(problem.minimand());
  if (writing != nullptr && problem.minimand().degree() <= most_cheap_degree && is_written_as_square(*writing))
    return false;
  return std::ranges::all_of(problem.constraints(), [](const Constraint& constraint) {
    return constraint.matrix.size() == 1 && constraint.relation != Relation::zero;
  });
}

ExpressionOutcome prove_as_written(const ScalarProblem& problem, const Rational& tolerance, AtomSearch& primal,
                                   Interval& so_far, Watch& watch) {
  ExpressionOutcome outcome = prove_by_enclosures(problem, tolerance, primal, so_far, watch);
  outcome.proof.powers = Powers::kept;
  const Minimizers& where = outcome.where;
  const bool has_strict_constraint =
      std::ranges::any_of(problem.constraints, [](const SignCases& cases) { return !cases[0][0].allowed.zero; });
  // Among ties, only exact algebra knows whether a feasible point or a limit is the lower one.
  const bool is_in_doubt =
      outcome.proof.claim == ExpressionProof::Claim::optimal &&
      (!where.directions.empty() || !where.intervals.empty() || (has_strict_constraint && where.points.size() > 1));
  if (is_in_doubt) throw Stopped{StopReason::unresolved, "enclosures leave the optimum in doubt"};
  return outcome;
}

}  // namespace atomopt
