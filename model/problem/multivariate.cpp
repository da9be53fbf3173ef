#include "model/problem/multivariate.hpp"

#include <algorithm>

#include "model/numbers/numbers.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

long height_bits(const MultivariatePolynomial& polynomial) {
  long bits = 0;
  for (const auto& term : polynomial.terms()) bits = std::max(bits, atomopt::height_bits(term.second));
  return bits;
}

int variable_count(const MultivariatePolynomial& polynomial) {
  int result = 0;
  for (const auto& term : polynomial.terms()) {
    if (!term.first.empty()) result = std::max(result, term.first.back() + 1);
  }
  return result;
}

}  // namespace

Monomial times(const Monomial& left, const Monomial& right) {
  Monomial product(left.size() + right.size());
  std::merge(left.begin(), left.end(), right.begin(), right.end(), product.begin());
  return product;
}

MultivariatePolynomial as_polynomial(const Monomial& monomial) {
  MultivariatePolynomial result;
  result.add_term(monomial, 1);
  return result;
}

int variable_count(const MultivariateProblem& problem) {
  int result = count(problem.names());
  for_each_entry(problem,
                 [&](const MultivariatePolynomial& entry) { result = std::max(result, variable_count(entry)); });
  return result;
}

MultivariatePolynomial::MultivariatePolynomial(const Rational& constant) { add_term({}, constant); }

MultivariatePolynomial MultivariatePolynomial::variable(int index) { return as_polynomial({index}); }

int MultivariatePolynomial::degree() const {
  int result = -1;
  for (const auto& term : terms_) result = std::max(result, count(term.first));
  return result;
}

Rational MultivariatePolynomial::coefficient(const Monomial& monomial) const {
  const auto found = terms_.find(monomial);
  return found == terms_.end() ? Rational(0) : found->second;
}

void MultivariatePolynomial::add_term(Monomial monomial, const Rational& coefficient) {
  if (coefficient == 0) return;
  std::sort(monomial.begin(), monomial.end());
  if (!monomial.empty() && monomial.front() < 0) throw InputError("the index of a variable must not be negative");
  const auto [place, added] = terms_.try_emplace(std::move(monomial), coefficient);
  if (!added && (place->second += coefficient) == 0) terms_.erase(place);
}

MultivariatePolynomial& MultivariatePolynomial::operator+=(const MultivariatePolynomial& other) {
  for (const auto& [monomial, value] : other.terms_) add_term(monomial, value);
  return *this;
}

MultivariatePolynomial operator+(MultivariatePolynomial left, const MultivariatePolynomial& right) {
  left += right;
  return left;
}

MultivariatePolynomial operator-(MultivariatePolynomial left, const MultivariatePolynomial& right) {
  for (const auto& [monomial, value] : right.terms()) left.add_term(monomial, -value);
  return left;
}

MultivariatePolynomial operator-(const MultivariatePolynomial& operand) { return MultivariatePolynomial() - operand; }

MultivariatePolynomial operator*(const MultivariatePolynomial& left, const MultivariatePolynomial& right) {
  const StandardArithmetic arithmetic;
  const int degree = left.degree() + right.degree();
  if (degree > limits::degree) throw InputError("this product is past the degree limit of 20,000");
  // A long monomial or a long number costs as much as several terms.
  const double pairs = static_cast<double>(left.terms().size()) * count(right.terms());
  const double cost = 1 + degree / 16.0 + static_cast<double>(height_bits(left) + height_bits(right)) / 512;
  if (pairs > 1 && pairs * cost > limits::term_products) {
    throw InputError("this product is past the limit of 4,000,000 pairs of terms");
  }
  MultivariatePolynomial product;
  for (const auto& [one, first] : left.terms()) {
    for (const auto& [other, second] : right.terms()) product.add_term(times(one, other), first * second);
  }
  return product;
}

MultivariatePolynomial pow(const MultivariatePolynomial& base, int exponent) {
  const StandardArithmetic arithmetic;
  if (exponent < 0) throw InputError("the exponent of a polynomial must not be negative");
  if (static_cast<double>(height_bits(base) - 1) * exponent > limits::number_bits) {
    throw InputError("this power is past the limit of 1,000,000 digits");
  }
  if (exponent <= 1) return exponent == 0 ? MultivariatePolynomial(1) : base;
  const MultivariatePolynomial half = pow(base, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * base;
}

}  // namespace atomopt
