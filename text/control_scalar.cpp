#include "text/control_scalar.hpp"

#include <algorithm>

#include "model/expression/node.hpp"
#include "model/expression/series_forms.hpp"

namespace atomopt {

ControlScalar ControlScalar::root_variable() {
  ControlScalar variable(0);
  variable.ascending_.emplace_back(1);
  return variable;
}

ControlScalar ControlScalar::of(std::vector<ComplexExpression> ascending, std::vector<ComplexExpression> divisor) {
  ControlScalar ratio(0);
  ratio.ascending_ = std::move(ascending);
  ratio.divisor_ = std::move(divisor);
  return ratio;
}

const ComplexExpression& ControlScalar::complex() const {
  if (!is_plain())
    throw InputError(
        "the variable of stable(p, s) can occur only in p, and there only in sums, products, quotients and whole "
        "powers");
  return ascending_.front();
}

Expression ControlScalar::domain() const {
  Expression zero;
  for (const ComplexExpression& each : ascending_) zero = zero + 0 * real(each);
  return divisor_.empty() ? zero : zero + denominator().domain();
}

std::vector<Expression> ControlScalar::real_coefficients_descending() const {
  std::vector<Expression> descending;
  for (const ComplexExpression& each : ascending_) {
    if (!each.is_real()) throw InputError("the coefficients of this polynomial must be real");
    descending.insert(descending.begin(), real(each));
  }
  if (!divisor_.empty()) descending.back() = descending.back() + denominator().domain();
  return descending;
}

ControlScalar operator+(ControlScalar left, const ControlScalar& right) {
  if (!left.divisor_.empty() || !right.divisor_.empty())
    return (left.numerator() * right.denominator() + right.numerator() * left.denominator()) /
           (left.denominator() * right.denominator());
  left.ascending_.resize(std::max(left.ascending_.size(), right.ascending_.size()));
  for (int k = 0; k < count(right.ascending_); ++k) {
    const bool is_zero = left.ascending_[k].is_real() && rational_value(real(left.ascending_[k])) == 0;
    left.ascending_[k] = is_zero ? right.ascending_[k] : left.ascending_[k] + right.ascending_[k];
  }
  return left;
}

ControlScalar operator*(const ControlScalar& left, const ControlScalar& right) {
  if (!left.divisor_.empty() || !right.divisor_.empty())
    return left.numerator() * right.numerator() / (left.denominator() * right.denominator());
  const int degree = count(left.ascending_) + count(right.ascending_) - 2;
  if (degree == 0) return ControlScalar(left.complex() * right.complex());
  if (degree > limits::matrix_size) throw InputError("the degree of a stable polynomial is past the limit of 200");
  ControlScalar product(0);
  product.ascending_.resize(degree + 1);
  for (int i = 0; i < count(left.ascending_); ++i) {
    for (int j = 0; j < count(right.ascending_); ++j)
      product.ascending_[i + j] = product.ascending_[i + j] + left.ascending_[i] * right.ascending_[j];
  }
  return product;
}

ControlScalar operator/(ControlScalar top, const ControlScalar& bottom) {
  if (!bottom.is_plain()) {
    const ControlScalar above = top.numerator() * bottom.denominator();
    ControlScalar below = top.denominator() * bottom.numerator();
    return below.is_plain() ? above / below : ControlScalar::of(above.ascending_, std::move(below.ascending_));
  }
  for (ComplexExpression& coefficient : top.ascending_) coefficient = coefficient / bottom.complex();
  return top;
}

ControlScalar pow(const ControlScalar& base, const ControlScalar& exponent) {
  if (base.is_real()) return ControlScalar(exp(exponent.complex() * log(real(base.complex()))));
  const std::optional<Rational> whole = exponent.is_real() ? rational_value(real(exponent.complex())) : std::nullopt;
  if (!whole || !is_integer(*whole))
    throw InputError("a complex value, or the variable of stable, has only whole powers; take abs first");
  const auto times = std::clamp(*whole, Rational(-limits::degree - 1), Rational(limits::degree + 1)).convert_to<int>();
  if (base.is_plain()) return ControlScalar(pow(base.complex(), times));
  if (times < 0) return ControlScalar(1) / pow(base, ControlScalar(-times));
  if (times == 0) return ControlScalar(1 + base.domain());
  ControlScalar result(1);
  for (int k = 0; k < times; ++k) result = result * base;
  return result;
}

ControlScalar polyval(const std::vector<ControlScalar>& descending, const ControlScalar& x) {
  if (!x.is_plain())
    return descending.size() == 1 ? descending.front() + ControlScalar(x.domain()) : horner_sum(descending, x);
  std::vector<ComplexExpression> coefficients(descending.size());
  std::ranges::transform(descending, coefficients.begin(), &ControlScalar::complex);
  return ControlScalar(polyval(coefficients, x.complex()));
}

}  // namespace atomopt
