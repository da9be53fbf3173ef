// Polynomials with exact rational coefficients, in one variable and in several.
#pragma once

#include <atomopt/numbers.hpp>
#include <concepts>
#include <map>
#include <memory>
#include <utility>

namespace atomopt {

/// What the k-th coefficient multiplies: x^k or the Chebyshev polynomial T_k(x).
enum class Basis { monomial, chebyshev };

/// A polynomial in one variable. Numbers convert to it exactly, and copies are cheap.
/// A sum or product keeps the basis of the operand of higher degree, so a Chebyshev series stays one.
class Polynomial {
 public:
  Polynomial();
  Polynomial(const Rational& constant);
  Polynomial(double constant) : Polynomial(exact(constant)) {}
  template <std::integral Whole>
  Polynomial(Whole constant) : Polynomial(Rational(constant)) {}

  static Polynomial variable();
  static Polynomial chebyshev(int degree);
  static Polynomial from_coefficients(const std::vector<Rational>& ascending, Basis basis = Basis::monomial);

  /// The degree of the zero polynomial is -1.
  int degree() const;
  bool is_zero() const { return degree() < 0; }
  Basis basis() const;
  /// The coefficient in basis(); 0 above the degree.
  Rational coefficient(int index) const;
  Polynomial in_basis(Basis target) const;
  Polynomial derivative() const;
  /// The composition p(inner(x)).
  Polynomial substitute(const Polynomial& inner) const;
  Rational operator()(const Rational& x) const;
  /// Problem text that reads back as this polynomial.
  std::string to_string(std::string_view name = "x") const;

  /// Internal: the representation, which is not part of the interface.
  struct Storage;
  explicit Polynomial(std::shared_ptr<const Storage> storage) : storage_(std::move(storage)) {}
  const Storage& storage() const { return *storage_; }

 private:
  std::shared_ptr<const Storage> storage_;
};

Polynomial operator+(const Polynomial& left, const Polynomial& right);
Polynomial operator-(const Polynomial& left, const Polynomial& right);
Polynomial operator-(const Polynomial& operand);
Polynomial operator*(const Polynomial& left, const Polynomial& right);
/// The divisor must be a nonzero constant.
Polynomial operator/(const Polynomial& left, const Polynomial& divisor);
Polynomial pow(const Polynomial& base, int exponent);

/// The indices of the variables in a product, ascending and with repeats: x0*x2^2 is {0, 2, 2}.
using Monomial = std::vector<int>;

/// A polynomial in the variables 0, 1, 2, ...
class MultivariatePolynomial {
 public:
  MultivariatePolynomial() = default;
  MultivariatePolynomial(const Rational& constant);
  MultivariatePolynomial(double constant) : MultivariatePolynomial(exact(constant)) {}
  template <std::integral Whole>
  MultivariatePolynomial(Whole constant) : MultivariatePolynomial(Rational(constant)) {}

  static MultivariatePolynomial variable(int index);

  /// The total degree; -1 for the zero polynomial.
  int degree() const;
  bool is_zero() const { return terms_.empty(); }
  const std::map<Monomial, Rational>& terms() const { return terms_; }
  Rational coefficient(const Monomial& monomial) const;
  void add_term(Monomial monomial, const Rational& coefficient);
  MultivariatePolynomial& operator+=(const MultivariatePolynomial& other);
  /// Variables beyond `names` are written x1, x2, ... by their position.
  std::string to_string(const std::vector<std::string>& names = {}) const;

 private:
  std::map<Monomial, Rational> terms_;
};

MultivariatePolynomial operator+(MultivariatePolynomial left, const MultivariatePolynomial& right);
MultivariatePolynomial operator-(MultivariatePolynomial left, const MultivariatePolynomial& right);
MultivariatePolynomial operator-(const MultivariatePolynomial& operand);
MultivariatePolynomial operator*(const MultivariatePolynomial& left, const MultivariatePolynomial& right);
MultivariatePolynomial pow(const MultivariatePolynomial& base, int exponent);

}  // namespace atomopt
