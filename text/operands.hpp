// The scalars on the stack of the reader, in one variable and in several.
#pragma once

#include <algorithm>

#include "model/expression/node.hpp"
#include "model/expression/series_forms.hpp"
#include "text/control_scalar.hpp"
#include "text/kept_matrix.hpp"
#include "text/term_sum.hpp"

namespace atomopt {

/// A polynomial part, which stays cheap to extend, plus whatever is no polynomial. Or else a control scalar, or a
/// whole matrix that is kept.
class ExpressionSum {
 public:
  using Entry = Expression;

  explicit ExpressionSum(Rational constant) : polynomial_(std::move(constant)) {}
  explicit ExpressionSum(const Expression& value) : polynomial_(rational_value(value).value_or(0)) {
    if (value.polynomial() == nullptr) rest_ = value;
    if (value.polynomial() != nullptr && value.polynomial()->degree() > 0) polynomial_ = TermSum(*value.polynomial());
  }
  static ExpressionSum variable(int index) { return ExpressionSum(TermSum::variable(index)); }

  static ExpressionSum from_control(ControlScalar value) {
    if (value.is_real()) return ExpressionSum(real(value.complex()));
    ExpressionSum sum(Rational(0));
    sum.control_ = std::move(value);
    return sum;
  }
  ControlScalar as_control() const { return control_ ? *control_ : ControlScalar(finish()); }

  explicit ExpressionSum(KeptMatrix matrix)
      : polynomial_(Rational(0)), kept_(std::make_shared<KeptMatrix>(std::move(matrix))) {}
  bool is_kept() const { return kept_ != nullptr; }
  /// For changing it, so it is shared with no other value.
  KeptMatrix& kept() {
    if (!kept_) throw NoResponse();
    if (kept_.use_count() > 1) kept_ = std::make_shared<KeptMatrix>(*kept_);
    return *kept_;
  }

  bool is_plain() const { return !control_ && !kept_; }
  bool is_polynomial() const { return !rest_ && is_plain(); }
  std::optional<Rational> constant() const { return is_polynomial() ? polynomial_.constant() : std::nullopt; }
  /// Of the polynomial part.
  int degree() const { return polynomial_.degree(); }
  Expression finish() const {
    if (kept_) throw NoResponse();
    if (control_ && !control_->complex().is_real())
      throw InputError("this value is complex where a real one is needed; take its abs, real, imag or norm");
    return rest_ ? polynomial_.finish() + *rest_ : Expression(polynomial_.finish());
  }
  Expression as_expression() const { return finish(); }
  static ExpressionSum from_expression(const Expression& value) { return ExpressionSum(value); }

  void add(ExpressionSum&& other) {
    if (kept_ || other.kept_) return add_kept(std::move(other));
    if (control_ || other.control_) return assign(as_control() + other.as_control());
    polynomial_.add(std::move(other.polynomial_));
    if (other.rest_) rest_ = rest_ ? *rest_ + *other.rest_ : *other.rest_;
  }
  void scale(const Rational& factor) {
    if (kept_) return kept().scale(factor);
    if (control_) return assign(ControlScalar(factor) * *control_);
    polynomial_.scale(factor);
    if (rest_) rest_ = Expression(factor) * *rest_;
  }
  void multiply(ExpressionSum&& other) {
    if (kept_ || other.kept_) return multiply_kept(std::move(other));
    if (control_ || other.control_) return assign(as_control() * other.as_control());
    if (!rest_ && !other.rest_) return polynomial_.multiply(std::move(other.polynomial_));
    *this = ExpressionSum(finish() * other.finish());
  }
  /// Makes this undefined wherever the other is.
  void share_domain(const ExpressionSum& other) {
    if (!other.is_polynomial()) add(ExpressionSum(other.as_control().domain()));
  }
  /// Of a polynomial.
  void raise(int exponent) { polynomial_.raise(exponent); }
  void apply_chebyshev(int degree) {
    if (is_polynomial()) return polynomial_.apply_chebyshev(degree);
    *this = ExpressionSum(chebyshev_of(degree, finish()) + 0 * finish());
  }
  ExpressionSum derivative(const ExpressionSum& variable) const {
    const Expression by = variable.finish();
    if (by.polynomial() == nullptr || !(*by.polynomial() - Polynomial::variable()).is_zero())
      throw InputError("diff differentiates by the variable itself, as in diff(f(x), x)");
    return ExpressionSum(finish().derivative());
  }

  static Expression polyval(const std::vector<Expression>& list, const Expression& x) {
    return atomopt::polyval(list, x);
  }
  static Expression chebval(const std::vector<Expression>& list, const Expression& x) {
    return atomopt::chebval(x, list);
  }

 private:
  explicit ExpressionSum(TermSum polynomial) : polynomial_(std::move(polynomial)) {}

  void assign(ControlScalar value) { *this = from_control(std::move(value)); }

  void add_kept(ExpressionSum&& other) {
    if (!kept_) std::swap(*this, other);
    const std::optional<Rational> scalar = other.constant();
    scalar ? kept().add(*scalar) : kept().add(std::move(other.kept()));
  }
  void multiply_kept(ExpressionSum&& other) {
    if (!kept_) std::swap(*this, other);
    if (other.kept_) return kept().multiply(std::move(other.kept()));
    const std::optional<Rational> scalar = other.constant();
    scalar ? kept().scale(*scalar) : kept().scale(other.as_control().complex());
  }

  TermSum polynomial_;
  std::optional<Expression> rest_;
  std::optional<ControlScalar> control_;
  std::shared_ptr<KeptMatrix> kept_;
};

inline constexpr const char* needs_polynomials =
    "this is not a polynomial, and this command needs polynomials; in one variable, solve, certify, feasible and batch "
    "take it";

class MultivariateSum {
 public:
  using Entry = MultivariatePolynomial;

  explicit MultivariateSum(MultivariatePolynomial value) : value_(std::move(value)) {}
  static MultivariateSum variable(int index) { return MultivariateSum(MultivariatePolynomial::variable(index)); }

  static bool is_plain() { return true; }
  static bool is_polynomial() { return true; }
  std::optional<Rational> constant() const {
    return degree() < 1 ? std::optional(value_.coefficient({})) : std::nullopt;
  }
  int degree() const { return std::max(value_.degree(), 0); }
  const MultivariatePolynomial& finish() const { return value_; }
  /// Only constants pass through functions, and only if they come out rational.
  Expression as_expression() const { return required(constant()); }
  static MultivariateSum from_expression(const Expression& value) {
    return MultivariateSum(required(rational_value(value)));
  }

  ControlScalar as_control() const { return ControlScalar(as_expression()); }
  static MultivariateSum from_control(const ControlScalar& value) {
    if (!value.is_real()) throw InputError(needs_polynomials);
    return from_expression(real(value.complex()));
  }

  void add(MultivariateSum&& other) {
    if (other.value_.terms().size() > value_.terms().size()) std::swap(value_, other.value_);
    value_ += other.value_;
  }
  void scale(const Rational& factor) { value_ = value_ * factor; }
  void multiply(MultivariateSum&& other) { value_ = value_ * other.value_; }
  static void share_domain(const MultivariateSum& /*defined_everywhere*/) {}
  void raise(int exponent) { value_ = pow(value_, exponent); }
  void apply_chebyshev(int degree) { value_ = chebyshev_of(degree, value_); }
  MultivariateSum derivative(const MultivariateSum& variable) const {
    if (variable.degree() != 1 || variable.value_.terms().size() != 1 || variable.value_.terms().begin()->second != 1)
      throw InputError("diff differentiates by a variable itself, as in diff(f(x), x)");
    const int index = variable.value_.terms().begin()->first.front();
    MultivariatePolynomial slope;
    for (const auto& [monomial, coefficient] : value_.terms()) {
      const auto power = std::ranges::count(monomial, index);
      Monomial lowered = monomial;
      if (power > 0) lowered.erase(std::ranges::find(lowered, index));
      slope.add_term(std::move(lowered), coefficient * power);
    }
    return MultivariateSum(std::move(slope));
  }

  static Entry polyval(const std::vector<Entry>& list, const Entry& x) { return horner_sum(list, x); }
  static Entry chebval(const std::vector<Entry>& list, const Entry& x) { return clenshaw_sum(list, x); }

 private:
  static Rational required(std::optional<Rational> value) {
    if (!value) throw InputError(needs_polynomials);
    return std::move(*value);
  }

  MultivariatePolynomial value_;
};

}  // namespace atomopt
