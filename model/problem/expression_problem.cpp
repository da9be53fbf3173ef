// Problems with expressions, and their logic.
#include <algorithm>

#include "model/expression/node.hpp"
#include "model/expression/pieces.hpp"
#include "model/expression/series.hpp"
#include "model/numbers/numbers.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/support/limits.hpp"
#include "model/systems/response.hpp"
#include "model/systems/spectral.hpp"

namespace atomopt {
namespace {

void require_few_cases(std::size_t cases) {
  if (cases > limits::alternatives) throw InputError("this constraint is past the limit of 1,000 alternatives");
}

Alternatives in_plain_terms(Alternatives constraint) {
  const std::vector<std::vector<ExpressionConstraint>> cases = std::exchange(constraint.cases, {});
  for (const std::vector<ExpressionConstraint>& parts : cases) {
    std::optional<Alternatives> all;
    for (ExpressionConstraint part : parts) {
      if (part.matrix.size() == 1 && part.matrix(0, 0).node().pieces)
        part.matrix = ExpressionMatrix({{as_branches(part.matrix(0, 0))}});
      all = all ? *all && without_spectral(part) : without_spectral(part);
    }
    if (!all) throw InputError("a case of this constraint is empty");
    constraint = std::move(constraint) || *all;
  }
  return constraint;
}

void require_few_parts(const Expression& expression) {
  if (expression.polynomial() == nullptr) const NodeOrder counted(expression);
}

}  // namespace

ExpressionMatrix detail::as_expressions(const PolynomialMatrix& matrix) {
  return converted<Expression>(matrix, [](const Polynomial& entry) { return Expression(entry); });
}

std::optional<PolynomialMatrix> as_polynomials(const ExpressionMatrix& matrix) {
  bool are_polynomials = true;
  for_each_entry(matrix, [&](const Expression& entry) { are_polynomials &= entry.polynomial() != nullptr; });
  if (!are_polynomials) return std::nullopt;
  return converted<Polynomial>(matrix, [](const Expression& entry) { return *entry.polynomial(); });
}

ExpressionProblem as_expressions(const Problem& problem) {
  ExpressionProblem converted(problem.sense(), problem.objective());
  for (const Constraint& constraint : problem.constraints()) converted.subject_to(constraint);
  return converted;
}

std::optional<ExpressionProblem> with_cosines_summed(const ExpressionProblem& problem) {
  if (problem.response() != nullptr) return std::nullopt;
  bool has_any = problem.objective().node().has_cosine_series;
  std::vector<Alternatives> constraints = problem.constraints();
  for (Alternatives& constraint : constraints) {
    for (std::vector<ExpressionConstraint>& parts : constraint.cases) {
      for (ExpressionConstraint& part : parts) {
        part.matrix = part.matrix.transformed([&](const Expression& entry) {
          has_any = has_any || entry.node().has_cosine_series;
          return with_cosines_summed(entry);
        });
      }
    }
  }
  if (!has_any) return std::nullopt;
  ExpressionProblem summed(problem.sense(), with_cosines_summed(problem.objective()));
  for (Alternatives& constraint : constraints) summed.subject_to(std::move(constraint));
  return summed;
}

Alternatives::Alternatives(const Constraint& constraint)
    : cases{{{detail::as_expressions(constraint.matrix), constraint.relation}}} {}

Alternatives operator||(Alternatives one, const Alternatives& other) {
  require_few_cases(one.cases.size() + other.cases.size());
  one.cases.insert(one.cases.end(), other.cases.begin(), other.cases.end());
  return one;
}

Alternatives operator&&(const Alternatives& one, const Alternatives& other) {
  require_few_cases(one.cases.size() * other.cases.size());
  Alternatives both = one;
  both.cases.clear();
  for (const std::vector<ExpressionConstraint>& first : one.cases) {
    for (const std::vector<ExpressionConstraint>& second : other.cases) {
      std::vector<ExpressionConstraint>& joined = both.cases.emplace_back(first);
      joined.insert(joined.end(), second.begin(), second.end());
    }
  }
  return both;
}

Expression where(const Alternatives& condition, const Expression& then, const Expression& otherwise) {
  const Expression taken = as_branches(then);
  Expression result = as_branches(otherwise);
  for (int k = count(condition.cases) - 1; k >= 0; --k) {
    Expression held = taken;
    for (int j = count(condition.cases[k]) - 1; j >= 0; --j) {
      const ExpressionConstraint& part = condition.cases[k][j];
      if (part.matrix.size() != 1) throw InputError("the condition of a branch compares scalars only");
      const Expression test = as_branches(part.matrix(0, 0));
      const bool says_unequal = part.relation == Relation::positive && test.node().function == &elementary("abs");
      held = says_unequal ? by_sign(test.node().operands.front(), held, result, held)
                          : by_sign(test, result, part.relation == Relation::positive ? result : held,
                                    part.relation == Relation::zero ? result : held);
    }
    result = std::move(held);
  }
  return result;
}

ExpressionProblem::ExpressionProblem(Sense sense, Expression objective)
    : sense_(sense), objective_(std::move(objective)) {
  require_few_parts(spectral_form(objective_).rest);
}

const Expression& ExpressionProblem::objective() const { return response_ ? response_->expanded() : objective_; }

ExpressionProblem& ExpressionProblem::subject_to(Alternatives constraint) {
  constraint = in_plain_terms(std::move(constraint));
  for (const std::vector<ExpressionConstraint>& parts : constraint.cases) {
    for (const ExpressionConstraint& part : parts) {
      if (part.matrix.size() > 1 && constraint.cases.size() > 1) throw InputError("'or' joins scalar constraints only");
      if (part.matrix.size() > limits::expression_matrix_size && !as_polynomials(part.matrix))
        throw InputError("a matrix with entries that are not polynomials is past its size limit of 10");
      for_each_entry(part.matrix, require_few_parts);
      for_each_entry(part.matrix, require_no_pieces);
    }
  }
  written_.reset();
  if (constraint.cases.size() != 1) {
    constraints_.push_back(std::move(constraint));
    return *this;
  }
  for (ExpressionConstraint& part : constraint.cases.front()) {
    if (part.relation != Relation::zero) {
      constraints_.emplace_back(std::move(part));
    } else {
      for_each_entry(part.matrix, [&](const Expression& entry) { constraints_.emplace_back(entry == 0); });
    }
  }
  return *this;
}

ExpressionProblem& ExpressionProblem::with_names(std::vector<std::string> names) {
  written_.reset();
  names_ = std::move(names);
  return *this;
}

std::optional<Problem> ExpressionProblem::polynomial() const {
  if (response_ || objective_.polynomial() == nullptr) return std::nullopt;
  Problem problem(sense_, *objective_.polynomial());
  for (const Alternatives& constraint : constraints_) {
    if (constraint.cases.size() != 1) return std::nullopt;
    const ExpressionConstraint& only = constraint.cases.front().front();
    std::optional<PolynomialMatrix> matrix = as_polynomials(only.matrix);
    if (!matrix) return std::nullopt;
    problem.subject_to({std::move(*matrix), only.relation});
  }
  problem.with_names(names_).remember_text(written_);
  return problem;
}

}  // namespace atomopt
