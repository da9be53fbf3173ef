#include "duals/shor/magnitudes.hpp"

#include <algorithm>

#include "model/multivariate.hpp"
#include "model/numbers.hpp"

namespace atomopt {

// A pure power c x^k balances a constant c0 where |x| is near |c0 / c|^(1/k). Constraints in one variable are asked
// first, and the widest counts; of the others, the narrowest.
Magnitudes::Magnitudes(const MultivariateProblem& problem) : variables_(variable_count(problem)) {
  std::vector<std::optional<long>> alone(variables_.size());
  std::vector<std::optional<long>> shared(variables_.size());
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
  for (int k = 0; k < count(variables_); ++k) variables_[k] = alone[k].value_or(shared[k].value_or(0));
}

long Magnitudes::of(const Monomial& monomial) const {
  long sum = 0;
  for (const int variable : monomial) sum += variables_[variable];
  return sum;
}

long Magnitudes::of(const MultivariatePolynomial& polynomial) const {
  std::optional<long> largest;
  for (const auto& [monomial, value] : polynomial.terms())
    largest = std::max(largest, std::optional(binary_exponent(value) + of(monomial)));
  return largest.value_or(0);
}

}  // namespace atomopt
