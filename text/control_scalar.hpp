// A scalar of the reader that is complex, or a ratio of polynomials in the variable of stable.
#pragma once

#include <atomopt/systems.hpp>

namespace atomopt {

class ControlScalar {
 public:
  explicit ControlScalar(ComplexExpression value) : ascending_{std::move(value)} {}
  static ControlScalar root_variable();

  /// Each refuses a scalar that is not of its kind.
  const ComplexExpression& complex() const;
  /// Of the numerator, in which nothing has been cancelled.
  std::vector<Expression> real_coefficients_descending() const;
  /// 0 wherever this is defined.
  Expression domain() const;
  bool is_real() const { return is_plain() && ascending_.front().is_real(); }

  friend ControlScalar operator+(ControlScalar left, const ControlScalar& right);
  friend ControlScalar operator*(const ControlScalar& left, const ControlScalar& right);
  friend ControlScalar operator/(ControlScalar top, const ControlScalar& bottom);
  friend ControlScalar pow(const ControlScalar& base, const ControlScalar& exponent);
  friend ControlScalar polyval(const std::vector<ControlScalar>& descending, const ControlScalar& x);

 private:
  bool is_plain() const { return ascending_.size() == 1 && divisor_.empty(); }
  ControlScalar numerator() const { return of(ascending_); }
  ControlScalar denominator() const { return divisor_.empty() ? ControlScalar(1) : of(divisor_); }
  static ControlScalar of(std::vector<ComplexExpression> ascending, std::vector<ComplexExpression> divisor = {});

  std::vector<ComplexExpression> ascending_;
  /// Empty unless the variable occurs in it.
  std::vector<ComplexExpression> divisor_;
};

}  // namespace atomopt
