// What control problems are written in: complex values, matrix algebra, extreme eigenvalues and stability.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// A complex function of the real variable. It enters a problem through abs, real, imag, angle or norm.
class ComplexExpression {
 public:
  ComplexExpression() = default;
  template <std::convertible_to<Expression> Real>
  ComplexExpression(const Real& real_part) : real_(real_part) {}
  ComplexExpression(Expression real_part, Expression imaginary_part)
      : real_(std::move(real_part)), imaginary_(std::move(imaginary_part)) {}

  static ComplexExpression i() { return {0, 1}; }
  /// Whether the imaginary part is plainly 0.
  bool is_real() const;

  friend ComplexExpression operator+(const ComplexExpression& a, const ComplexExpression& b) {
    return {a.real_ + b.real_, a.imaginary_ + b.imaginary_};
  }
  friend ComplexExpression operator-(const ComplexExpression& a, const ComplexExpression& b) {
    return {a.real_ - b.real_, a.imaginary_ - b.imaginary_};
  }
  friend ComplexExpression operator-(const ComplexExpression& a) { return a.times(-1); }
  friend ComplexExpression operator*(const ComplexExpression& a, const ComplexExpression& b) { return a.times(b); }
  friend ComplexExpression operator/(const ComplexExpression& a, const ComplexExpression& b) { return a.over(b); }
  /// Each part is defined only where the whole is.
  friend Expression real(const ComplexExpression& a) { return a.real_ + 0 * a.imaginary_; }
  friend Expression imag(const ComplexExpression& a) { return a.imaginary_ + 0 * a.real_; }
  friend Expression abs(const ComplexExpression& a) { return a.is_real() ? abs(a.real_) : sqrt(a.squared_size()); }
  /// In (-pi, pi].
  friend Expression angle(const ComplexExpression& a) { return atan2(a.imaginary_, a.real_); }
  friend ComplexExpression cosh(const ComplexExpression& a) {
    return {cosh(a.real_) * cos(a.imaginary_), sinh(a.real_) * sin(a.imaginary_)};
  }
  friend ComplexExpression sinh(const ComplexExpression& a) {
    return {sinh(a.real_) * cos(a.imaginary_), cosh(a.real_) * sin(a.imaginary_)};
  }
  friend ComplexExpression conj(const ComplexExpression& a) { return a.conjugate(); }
  friend ComplexExpression exp(const ComplexExpression& a) { return a.exponential(); }
  friend ComplexExpression pow(const ComplexExpression& a, int exponent) { return a.raised(exponent); }
  /// The highest coefficient comes first.
  friend ComplexExpression polyval(const std::vector<ComplexExpression>& descending, const ComplexExpression& a) {
    return a.inserted_in(descending);
  }

  /// abs(*this)^2, which is rational if the parts are.
  Expression squared_size() const;
  /// Internal: the angle, if this was made as exp(i angle).
  const std::optional<Expression>& angle_on_circle() const { return angle_; }

 private:
  static ComplexExpression on_circle(const Expression& angle);
  ComplexExpression times(const ComplexExpression& other) const;
  ComplexExpression over(const ComplexExpression& divisor) const;
  ComplexExpression conjugate() const;
  ComplexExpression exponential() const;
  ComplexExpression raised(int exponent) const;
  ComplexExpression inserted_in(const std::vector<ComplexExpression>& descending) const;

  Expression real_;
  Expression imaginary_;
  /// Where there is a better form than the sum of the squares of the parts.
  std::optional<Expression> squared_size_;
  /// For exp(i angle), whose powers are then single waves.
  std::optional<Expression> angle_;
};

/// A matrix of any shape. Shapes that do not fit an operation are bad input.
class ComplexMatrix {
 public:
  explicit ComplexMatrix(std::vector<std::vector<ComplexExpression>> rows);

  int rows() const { return static_cast<int>(rows_.size()); }
  int columns() const { return static_cast<int>(rows_.front().size()); }
  const ComplexExpression& operator()(int row, int column) const { return rows_[row][column]; }
  /// For a constraint or an eigenvalue. It must be real and symmetric.
  ExpressionMatrix symmetric() const;

 private:
  std::vector<std::vector<ComplexExpression>> rows_;
};

ComplexMatrix eye(int size);
ComplexMatrix operator+(const ComplexMatrix& left, const ComplexMatrix& right);
ComplexMatrix operator-(const ComplexMatrix& left, const ComplexMatrix& right);
ComplexMatrix operator*(const ComplexMatrix& left, const ComplexMatrix& right);
ComplexMatrix operator*(const ComplexExpression& factor, const ComplexMatrix& matrix);
/// The conjugate transpose, A' in problem text.
ComplexMatrix adjoint(const ComplexMatrix& matrix);
/// Undefined where the matrix is singular.
ComplexMatrix inv(const ComplexMatrix& matrix);

/// One of these three, times a number and plus anything free of them, can be the objective or one side of a constraint.
Expression eigmin(const ExpressionMatrix& matrix);
Expression eigmax(const ExpressionMatrix& matrix);
/// The largest singular value. The length of a vector is an ordinary expression.
Expression norm(const ComplexMatrix& matrix);

/// The first coefficient is not 0, and every root has a negative real part. The highest coefficient comes first, and
/// any that are plainly 0 before it are dropped.
ExpressionConstraint stable(std::vector<Expression> descending);
/// The same for roots inside the unit circle.
ExpressionConstraint stable_discrete(std::vector<Expression> descending);

}  // namespace atomopt
