#include "moments/variable_frames.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/numbers/numbers.hpp"
#include "model/problem/multivariate.hpp"
#include "model/problem/problem_parts.hpp"

namespace atomopt {
namespace {

constexpr double most_centering_work = 2e5;

// A pure power c x^k balances a constant c0 where |x| is near |c0 / c|^(1/k). Constraints in one variable are asked
// first, and the widest counts; of the others, the narrowest.
std::vector<long> guessed_sizes(const MultivariateProblem& problem, int variables) {
  std::vector<std::optional<long>> alone(variables);
  std::vector<std::optional<long>> shared(variables);
  for (const MultivariateConstraint& constraint : problem.constraints()) {
    const auto& terms = constraint.matrix(0, 0).terms();
    if (terms.size() < 2 || !terms.begin()->first.empty()) continue;
    const bool has_one_variable = std::next(terms.begin())->first.front() == terms.rbegin()->first.back();
    for (const auto& [monomial, value] : terms) {
      if (monomial.empty() || monomial.front() != monomial.back()) continue;
      const long exponent = (binary_exponent(terms.begin()->second) - binary_exponent(value)) / count(monomial);
      const int variable = monomial.front();
      if (has_one_variable) alone[variable] = std::max(alone[variable].value_or(exponent), exponent);
      shared[variable] = std::min(shared[variable].value_or(exponent), exponent);
    }
  }
  std::vector<long> sizes(variables);
  for (int k = 0; k < variables; ++k) sizes[k] = alone[k].value_or(shared[k].value_or(0));
  return sizes;
}

}  // namespace

std::vector<int> variables_of(const MultivariateMatrix& matrix) {
  std::set<int> variables;
  for_each_entry(matrix, [&](const MultivariatePolynomial& entry) {
    for (const auto& term : entry.terms()) variables.insert(term.first.begin(), term.first.end());
  });
  return {variables.begin(), variables.end()};
}

VariableFrames::VariableFrames(const MultivariateProblem& problem)
    : box_(implied_box(problem)), two_valued_(box_.size()), exponents_(guessed_sizes(problem, count(box_))) {
  for (const MultivariateConstraint& constraint : problem.constraints()) {
    if (constraint.relation != Relation::zero || constraint.matrix.degree() != 2) continue;
    if (const std::vector<int> used = variables_of(constraint.matrix); used.size() == 1)
      two_valued_[used.front()] = true;
  }
  choose_center(problem);
  for (int k = 0; k < variables(); ++k) {
    if (!box_[k].is_finite()) continue;
    const Rational middle = x_at(k, 0);
    const Rational radius = std::max(box_[k].upper.value() - middle, middle - box_[k].lower.value());
    if (radius <= 0) continue;
    const long rough = binary_exponent(radius);
    exponents_[k] = rough + std::lround(std::log2(to_double(radius * power_of_two(-rough))));
  }
}

void VariableFrames::choose_center(const MultivariateProblem& problem) {
  center_.resize(box_.size());
  for (int k = 0; k < variables(); ++k) {
    if (!box_[k].is_finite()) continue;
    const Rational width = box_[k].upper.value() - box_[k].lower.value();
    // A center would fill in the multiples of a two-valued variable's equality.
    if (two_valued_[k] && width != 0) continue;
    const Rational middle = box_[k].lower.value() + width / 2;
    center_[k] = width > 0 ? round_to_grid(middle, binary_exponent(width) - 5, Rounding::nearest) : middle;
  }
  double work = 0;
  for_each_entry(problem, [&](const MultivariatePolynomial& entry) { work += centering_work(entry, center_); });
  if (work > most_centering_work || std::ranges::count(center_, Rational(0)) == variables()) center_.clear();
}

long VariableFrames::size_of(const Monomial& monomial) const {
  long sum = 0;
  for (const int variable : monomial) sum += exponents_[variable];
  return sum;
}

long VariableFrames::size_of(const MultivariatePolynomial& centered) const {
  std::optional<long> largest;
  for (const auto& [monomial, value] : centered.terms())
    largest = std::max(largest, std::optional(binary_exponent(value) + size_of(monomial)));
  return largest.value_or(0);
}

MultivariatePolynomial VariableFrames::scaled(const MultivariatePolynomial& polynomial) const {
  MultivariatePolynomial shifted = centered(polynomial);
  if (std::ranges::count(exponents_, 0) == variables()) return shifted;
  MultivariatePolynomial result;
  for (const auto& [monomial, value] : shifted.terms())
    result.add_term(monomial, value * power_of_two(size_of(monomial)));
  return result;
}

Rational VariableFrames::x_at(int variable, double u) const {
  return (center_.empty() ? Rational(0) : center_[variable]) + exact(u) * power_of_two(exponents_[variable]);
}

}  // namespace atomopt
