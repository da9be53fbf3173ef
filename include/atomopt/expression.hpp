// Functions of one variable beyond polynomials: ratios, roots, kinks and elementary functions.
#pragma once

#include <atomopt/polynomial.hpp>

namespace atomopt {

/// An expression in one variable. Numbers and polynomials convert to it exactly, and copies are cheap.
/// It is undefined wherever one of its parts is, so x / x has a hole at 0.
class Expression {
 public:
  Expression() : Expression(Polynomial()) {}
  Expression(Polynomial polynomial);
  Expression(const Rational& constant) : Expression(Polynomial(constant)) {}
  Expression(double constant) : Expression(Polynomial(constant)) {}
  template <std::integral Whole>
  Expression(Whole constant) : Expression(Polynomial(constant)) {}

  static Expression variable() { return Polynomial::variable(); }
  static Expression pi();

  /// Null unless this is plainly a polynomial.
  const Polynomial* polynomial() const;
  /// Undefined wherever this is. An expression with abs, min or max of the variable is bad input.
  Expression derivative() const;
  /// Problem text that reads back as this expression.
  std::string to_string(std::string_view name = "x") const;

  friend Expression operator+(const Expression& left, const Expression& right) { return combine(left, '+', right); }
  friend Expression operator-(const Expression& left, const Expression& right) { return combine(left, '-', right); }
  friend Expression operator*(const Expression& left, const Expression& right) { return combine(left, '*', right); }
  friend Expression operator/(const Expression& left, const Expression& right) { return combine(left, '/', right); }
  friend Expression operator-(const Expression& operand) { return combine(-1, '*', operand); }

  /// Internal: the representation, which is not part of the interface.
  struct Node;
  explicit Expression(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
  const Node& node() const { return *node_; }

 private:
  static Expression combine(const Expression& left, char operation, const Expression& right);

  std::shared_ptr<const Node> node_;
};

/// A whole exponent allows any base. Any other needs base > 0, or base = 0 with exponent > 0.
Expression pow(const Expression& base, const Expression& exponent);
Expression min(const Expression& one, const Expression& other);
Expression max(const Expression& one, const Expression& other);
Expression abs(const Expression& argument);
Expression sqrt(const Expression& argument);
/// Also of negative numbers.
Expression cbrt(const Expression& argument);
Expression exp(const Expression& argument);
Expression exp2(const Expression& argument);
Expression expm1(const Expression& argument);
Expression log(const Expression& argument);
Expression log2(const Expression& argument);
Expression log10(const Expression& argument);
Expression log1p(const Expression& argument);
Expression sin(const Expression& argument);
Expression cos(const Expression& argument);
Expression tan(const Expression& argument);
Expression asin(const Expression& argument);
Expression acos(const Expression& argument);
Expression atan(const Expression& argument);
Expression sinh(const Expression& argument);
Expression cosh(const Expression& argument);
Expression tanh(const Expression& argument);
Expression erf(const Expression& argument);
/// exp(u^2) (1 - erf(u)).
Expression erfcx(const Expression& argument);
Expression gamma(const Expression& argument);
/// The logarithm of the size of gamma.
Expression lgamma(const Expression& argument);
/// The derivative order + 1 of lgamma, so that order 0 is digamma.
Expression polygamma(const Rational& order, const Expression& argument);
/// The branch through 0, from -1/e on.
Expression lambertw(const Expression& argument);
/// An order that is not whole needs an argument that is not negative.
Expression besselj(const Rational& order, const Expression& argument);
Expression besseli(const Rational& order, const Expression& argument);
/// In (-pi, pi]. It is undefined at the origin.
Expression atan2(const Expression& y, const Expression& x);

Expression sign(const Expression& argument);
Expression floor(const Expression& argument);
Expression ceil(const Expression& argument);
/// Halves go away from 0.
Expression round(const Expression& argument);
/// With the sign of the divisor.
Expression mod(const Expression& value, const Expression& divisor);

/// The highest coefficient comes first, as in MATLAB's and NumPy's polyval.
Expression polyval(const std::vector<Expression>& descending, const Expression& x);
/// The sum of ascending[k] T_k(x).
Expression chebval(const Expression& x, const std::vector<Expression>& ascending);
Expression bezier(const std::vector<Expression>& control_points, const Expression& t);

/// pieces[k] for breaks[k] <= x < breaks[k + 1], and the last one at the last break too. It is undefined elsewhere.
Expression piecewise(const std::vector<Rational>& breaks, const std::vector<Expression>& pieces);

}  // namespace atomopt
