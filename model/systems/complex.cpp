// Complex values as pairs of real expressions.
#include <atomopt/systems.hpp>

#include "model/expression/node.hpp"
#include "model/expression/series_forms.hpp"

namespace atomopt {
namespace {

/// Leaves out a product with a plain 0. The other part of the same value keeps the domain.
Expression part_product(const Expression& one, const Expression& other) {
  return rational_value(one) == 0 || rational_value(other) == 0 ? Expression() : one * other;
}

bool has_polynomial_parts(const ComplexExpression& value) {
  return real(value).polynomial() != nullptr && imag(value).polynomial() != nullptr;
}

}  // namespace

bool ComplexExpression::is_real() const { return rational_value(imaginary_) == 0; }

Expression ComplexExpression::squared_size() const {
  return squared_size_ ? *squared_size_ : real_ * real_ + imaginary_ * imaginary_;
}

ComplexExpression ComplexExpression::on_circle(const Expression& angle) {
  ComplexExpression point(cos(angle), sin(angle));
  point.squared_size_ = 1 + 0 * angle;
  point.angle_ = angle;
  return point;
}

ComplexExpression ComplexExpression::times(const ComplexExpression& other) const {
  if (is_real() && other.is_real()) return real_ * other.real_;
  if (rational_value(real_) == 1 && is_real()) return other;
  if (angle_ && other.angle_) return on_circle(*angle_ + *other.angle_);
  const bool has_zero_factor =
      (is_real() && rational_value(real_) == 0) || (other.is_real() && rational_value(other.real_) == 0);
  if (has_zero_factor) return 0 * (real_ + imaginary_ + other.real_ + other.imaginary_);
  ComplexExpression product(part_product(real_, other.real_) - part_product(imaginary_, other.imaginary_),
                            part_product(real_, other.imaginary_) + part_product(imaginary_, other.real_));
  if (squared_size_ || other.squared_size_) product.squared_size_ = squared_size() * other.squared_size();
  return product;
}

ComplexExpression ComplexExpression::over(const ComplexExpression& divisor) const {
  if (divisor.angle_) return times(divisor.conjugate());
  if (divisor.is_real() && is_real()) return real_ / divisor.real_;
  const Expression size = divisor.is_real() ? divisor.real_ : divisor.squared_size();
  const ComplexExpression top = divisor.is_real() ? *this : times(divisor.conjugate());
  ComplexExpression ratio(top.real_ / size, top.is_real() ? Expression() : top.imaginary_ / size);
  if (!has_polynomial_parts(ratio)) ratio.squared_size_ = squared_size() / divisor.squared_size();
  return ratio;
}

ComplexExpression ComplexExpression::conjugate() const {
  ComplexExpression mirrored = *this;
  mirrored.imaginary_ = -imaginary_;
  if (angle_) mirrored.angle_ = -*angle_;
  return mirrored;
}

ComplexExpression ComplexExpression::exponential() const {
  return is_real() ? exp(real_) : ComplexExpression(exp(real_)).times(on_circle(imaginary_));
}

ComplexExpression ComplexExpression::raised(int exponent) const {
  if (is_real()) return pow(real_, exponent);
  if (std::abs(static_cast<long>(exponent)) > limits::degree)
    throw InputError("the exponent of a complex value is past the limit of 20,000");
  if (angle_) return on_circle(exponent * *angle_);
  if (exponent < 0) return 1 / raised(-exponent);
  if (exponent == 0) return 1 + 0 * *this;
  if (exponent == 1) return *this;
  const ComplexExpression half = raised(exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * *this;
}

ComplexExpression ComplexExpression::inserted_in(const std::vector<ComplexExpression>& descending) const {
  if (!angle_ || descending.size() == 1) return horner_sum(descending, *this);
  require_coefficients(descending);
  ComplexExpression sum = descending.back();
  for (int k = 1; k < count(descending); ++k) sum = sum + descending[count(descending) - 1 - k] * raised(k);
  return sum;
}

}  // namespace atomopt
