#include "model/design/equalities.hpp"

#include "model/enclosure/balls/evaluator.hpp"
#include "model/polynomial/matrix_parts.hpp"

namespace atomopt {
namespace {

[[noreturn]] void refuse_equality() {
  throw InputError(
      "an equality is met exactly, so it needs rational data and no abs; write two inequalities, as in "
      "abs(left - right) <= 1e-12");
}

Equations equations_at(const AffineForms& forms, const Rational& x) {
  Watch watch;
  const auto rows = exact_rows_at(forms, x, watch);
  if (!rows) refuse_equality();
  Equations equations;
  for (const std::vector<Symbolic>& row : *rows) {
    SparseMatrix::Row& equation = equations.emplace_back();
    for (int j = 0; j < count(row); ++j) {
      const std::optional<Rational> value = row[j].rational();
      if (!value) refuse_equality();
      if (*value != 0) equation.emplace(j, *value);
    }
  }
  return equations;
}

/// A polynomial vanishes on an interval only if each of its coefficients does.
Equations equations_throughout(const AffineForms& forms) {
  const auto found = forms.rows<Polynomial>([&](int node) {
    const Combination value = forms.tape().opened(node);
    return value.terms.empty() ? std::optional(value.polynomial) : std::nullopt;
  });
  if (!found) refuse_equality();
  Equations equations;
  for (const std::vector<Polynomial>& row : found->rows) {
    const int first = count(equations);
    for (int j = 0; j < count(row); ++j) {
      const Polynomial powers = row[j].in_basis(Basis::monomial);
      equations.resize(std::max(count(equations), first + powers.degree() + 1));
      for (int k = 0; k <= powers.degree(); ++k) {
        if (powers.coefficient(k) != 0) equations[first + k].emplace(j, powers.coefficient(k));
      }
    }
  }
  return equations;
}

/// Puts `value` in place of the unknown.
void eliminate(SparseMatrix::Row& row, int unknown, const SparseMatrix::Row& value) {
  const auto term = row.extract(unknown);
  if (!term) return;
  for (const auto& [j, coefficient] : value) {
    if ((row[j] += term.mapped() * coefficient) == 0) row.erase(j);
  }
}

}  // namespace

std::vector<Expression> entries_of(const ExpressionMatrix& matrix) {
  std::vector<Expression> entries;
  for_each_entry(matrix, [&](const Expression& entry) { entries.push_back(entry); });
  return entries;
}

std::optional<std::vector<std::vector<Symbolic>>> exact_rows_at(const AffineForms& forms, const Rational& x,
                                                                Watch& watch) {
  Evaluator evaluator(forms.tape(), {x, x}, watch);
  auto found = forms.rows<Symbolic>([&](int node) {
    return evaluator.domain(node) == Domain::everywhere ? evaluator.exact_value(node) : std::nullopt;
  });
  return found ? std::optional(std::move(found->rows)) : std::nullopt;
}

Equations equations_of(const DesignConstraint& equality, int unknowns) {
  const AffineForms forms(entries_of(equality.relation.matrix), unknowns);
  if (forms.has_abs()) refuse_equality();
  if (!equality.range) return equations_at(forms, 0);
  const std::optional<Rational> from = rational_value(equality.range->from);
  return from && from == rational_value(equality.range->to) ? equations_at(forms, *from) : equations_throughout(forms);
}

Equations equations_of(const DesignProblem& problem) {
  Equations all;
  for (const DesignConstraint& constraint : problem.constraints()) {
    if (constraint.relation.relation == Relation::zero)
      std::ranges::move(equations_of(constraint, problem.size()), std::back_inserter(all));
  }
  return all;
}

std::optional<std::map<int, SparseMatrix::Row>> solved_for_some(const Equations& equations, int unknowns) {
  std::map<int, SparseMatrix::Row> values;
  for (SparseMatrix::Row equation : equations) {
    Watch::poll_in_scope();
    for (const auto& [known, value] : values) eliminate(equation, known, value);
    if (equation.empty()) continue;
    if (equation.begin()->first == unknowns) return std::nullopt;
    // The largest coefficient keeps the values of moderate size.
    const auto pivot = equation.extract(
        std::max_element(equation.begin(), equation.lower_bound(unknowns),
                         [](const auto& one, const auto& other) { return abs(one.second) < abs(other.second); }));
    for (auto& term : equation) term.second /= -pivot.mapped();
    for (auto& earlier : values) eliminate(earlier.second, pivot.key(), equation);
    values.emplace(pivot.key(), std::move(equation));
  }
  return values;
}

}  // namespace atomopt
