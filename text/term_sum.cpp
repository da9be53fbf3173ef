#include "text/term_sum.hpp"

#include <algorithm>

#include "model/polynomial/algebra.hpp"
#include "model/polynomial/writing.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

void move_terms(std::map<int, Rational>& from, std::map<int, Rational>& to, int shift) {
  while (!from.empty()) {
    auto node = from.extract(from.begin());
    node.key() += shift;
    auto inserted = to.insert(std::move(node));
    if (!inserted.inserted && (inserted.position->second += inserted.node.mapped()) == 0) to.erase(inserted.position);
  }
}

void require_number_size(double bits) {
  if (bits > limits::number_bits) throw InputError("a coefficient here is past the limit of 1,000,000 digits");
}

}  // namespace

TermSum TermSum::variable(int /*index*/) {
  TermSum result;
  result.powers_.emplace(1, 1);
  return result;
}

std::optional<Rational> TermSum::constant() const {
  if (is_plain_constant()) return constant_;
  if (only_powers()) return std::nullopt;
  const Polynomial whole = finish();
  return whole.degree() < 1 ? std::optional(whole.coefficient(0)) : std::nullopt;
}

int TermSum::degree() const {
  return std::max({0, powers_.empty() ? 0 : powers_.rbegin()->first + shift_,
                   chebyshev_.empty() ? 0 : chebyshev_.rbegin()->first, expanded_.degree()});
}

Polynomial TermSum::finish() const {
  const auto gather = [](const Terms& terms, int shift, const Rational& constant, Basis basis) {
    std::vector<std::pair<int, const Rational*>> list;
    list.reserve(terms.size() + 1);
    if (constant != 0) list.emplace_back(0, &constant);
    for (const auto& [key, value] : terms) list.emplace_back(key + shift, &value);
    return list.empty() ? Polynomial() : from_terms(list, basis);
  };
  Polynomial sum = gather(powers_, shift_, constant_, Basis::monomial) + expanded_;
  if (chebyshev_.empty()) return sum;
  const Polynomial series = gather(chebyshev_, 0, 0, Basis::chebyshev);
  return sum + (argument_ ? series.substitute(*argument_) : series);
}

void TermSum::add(TermSum&& other) {
  if (other.powers_.size() + other.chebyshev_.size() > powers_.size() + chebyshev_.size()) std::swap(*this, other);
  if (chebyshev_.empty()) argument_ = other.argument_;
  const bool share_argument =
      argument_ && other.argument_ ? (*argument_ - *other.argument_).is_zero() : !argument_ && !other.argument_;
  if (!other.chebyshev_.empty() && !share_argument) other = TermSum(other.finish());
  if (other.constant_ != 0) {
    constant_ += other.constant_;
    require_number_size(static_cast<double>(height_bits(constant_)) - 8);
  }
  move_terms(other.powers_, powers_, other.shift_ - shift_);
  move_terms(other.chebyshev_, chebyshev_, 0);
  expanded_ = expanded_ + other.expanded_;
}

void TermSum::scale(const Rational& factor) {
  if (factor == 1) return;
  if (factor == 0) {
    *this = TermSum();
    return;
  }
  double total_bits = 0;
  const auto multiply_term = [&](Rational& value) {
    value *= factor;
    const auto bits = static_cast<double>(height_bits(value));
    require_number_size(bits - 8);
    if ((total_bits += bits) > limits::polynomial_bits)
      throw InputError("these coefficients are past the limit of 256 MB");
  };
  if (constant_ != 0) multiply_term(constant_);
  for (auto& term : powers_) multiply_term(term.second);
  for (auto& term : chebyshev_) multiply_term(term.second);
  if (!expanded_.is_zero()) expanded_ = expanded_ * factor;
}

void TermSum::multiply(TermSum&& other) {
  if (is_plain_constant() || (is_single_power() && !other.is_plain_constant())) std::swap(*this, other);
  if (other.is_plain_constant()) {
    scale(other.constant_);
  } else if (other.is_single_power() && only_powers()) {
    if (constant_ != 0) powers_.emplace(-shift_, std::exchange(constant_, 0));
    shift_ += other.degree();
    scale(other.powers_.begin()->second);
  } else {
    const Polynomial left = finish();
    const Polynomial right = other.finish();
    *this = TermSum(with_writing(left * right, left, '*', right, Writing::start));
  }
}

void TermSum::raise(int exponent) {
  if (!is_single_power() || exponent == 0) {
    *this = TermSum(pow(finish(), exponent));
    return;
  }
  Rational& value = powers_.begin()->second;
  require_number_size(static_cast<double>(height_bits(value) - 1) * exponent);
  if (value != 1) value = power(value, exponent);
  shift_ += degree() * (exponent - 1);
}

void TermSum::apply_chebyshev(int degree) {
  if (degree == 1) return;
  const bool is_variable = is_single_power() && this->degree() == 1 && powers_.begin()->second == 1;
  const std::optional<Polynomial> inner = is_variable ? std::nullopt : std::optional(finish());
  if (inner) require_number_size(static_cast<double>(height_bits(*inner)) * degree);
  if (degree == 0 || (inner && inner->degree() != 1)) {
    *this = TermSum(Polynomial::chebyshev(degree).substitute(inner.value_or(0)));
    return;
  }
  *this = TermSum();
  chebyshev_.emplace(degree, 1);
  argument_ = inner;
}

}  // namespace atomopt
