#include "model/design/linear_design.hpp"

#include "model/enclosure/balls/evaluator.hpp"
#include "model/expression/unknowns.hpp"

namespace atomopt {

std::optional<std::pair<Rational, Rational>> inner_ends(const DesignRange& range, long bits) {
  Tape tape;
  Watch watch;
  const auto inner = [&](const Expression& end, Rounding inward) {
    const int node = tape.add(end);
    Evaluator evaluator(tape, {Place(), Place(), Anchor::none, {1, bits}}, watch);
    if (evaluator.domain(node) != Domain::everywhere) return std::optional<Rational>();
    const std::optional<Symbolic> known = evaluator.exact_value(node);
    if (known && known->rational()) return known->rational();
    return inward == Rounding::up ? evaluator.upper(node) : evaluator.lower(node);
  };
  std::optional<Rational> from = inner(range.from, Rounding::up);
  std::optional<Rational> to = inner(range.to, Rounding::down);
  if (!from || !to || *from > *to || (*from == *to && !(range.includes_from && range.includes_to))) return std::nullopt;
  const Rational step = power_of_two(binary_exponent(*to - *from) - 2 * bits);
  return std::pair(range.includes_from ? *from : *from + step, range.includes_to ? *to : *to - step);
}

Rational point_inside(const DesignRange& range) {
  constexpr long bits_to_part_ends = 512;
  for (const Expression* end : {&range.from, &range.to}) {
    require_no_unknown(*end, "in the end of a range");
    if (!end->node().is_constant) throw InputError("the ends of a range must be constants");
  }
  const auto ends = inner_ends(range, bits_to_part_ends);
  if (!ends) throw InputError("this range is empty, or an end is undefined; write the lesser end first");
  return ends->first + (ends->second - ends->first) * Rational(41, 107);
}

std::optional<std::vector<Rational>> LinearDesign::Inequality::factors_for(const std::vector<Rational>& vector) const {
  if (count(vector) != size || std::ranges::count(vector, 0) == size) return std::nullopt;
  if (forms.has_abs()) return abs(vector[0]) == 1 ? std::optional(std::vector<Rational>{1, vector[0]}) : std::nullopt;
  std::vector<Rational> factors;
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) factors.push_back((i == j ? 1 : 2) * vector[i] * vector[j]);
  }
  return factors;
}

LinearDesign::LinearDesign(const DesignProblem& problem, const Equations& further) {
  const int size = problem.size();
  Equations equations = further;
  std::ranges::move(equations_of(problem), std::back_inserter(equations));
  std::optional<std::map<int, SparseMatrix::Row>> solved = solved_for_some(equations, size);
  is_consistent = solved.has_value();
  if (solved) bound = std::move(*solved);

  std::vector<Expression> values(size + 1, 1);
  for (int j = 0; j < size; ++j) {
    if (bound.contains(j)) continue;
    values[j] = unknown(count(free), "");
    free.push_back(j);
  }
  for (const auto& [index, row] : bound) {
    values[index] = 0;
    for (const auto& [j, coefficient] : row) values[index] = values[index] + coefficient * values[j];
  }
  const auto forms_of = [&](std::vector<Expression> entries) {
    for (Expression& entry : entries) entry = substituted(entry, {values});
    return AffineForms(entries, unknowns());
  };
  minimand = forms_of({problem.minimand()});
  for (const auto& [relation, range] : problem.constraints()) {
    if (relation.relation == Relation::zero) {
      inequalities.push_back({forms_of({is_consistent ? 0 : -1})});
    } else {
      inequalities.push_back({forms_of(entries_of(relation.matrix)), relation.matrix.size(),
                              relation.relation == Relation::positive, range});
    }
  }
}

std::vector<Rational> LinearDesign::all_values(const std::vector<Rational>& of_free, bool is_direction) const {
  std::vector<Rational> values(free.size() + bound.size());
  values.emplace_back(is_direction ? 0 : 1);
  for (int k = 0; k < unknowns(); ++k) values[free[k]] = of_free[k];
  for (const auto& [index, row] : bound) {
    for (const auto& [j, coefficient] : row) values[index] += coefficient * values[j];
  }
  values.pop_back();
  return values;
}

}  // namespace atomopt
