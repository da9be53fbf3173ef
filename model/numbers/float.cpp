#include "model/numbers/float.hpp"

#include <utility>

namespace atomopt {

Float::Float() : Float(0L) {}

Float::Float(double value) {
  mpfr_init2(value_, thread_bits);
  mpfr_set_d(value_, value, MPFR_RNDN);
}

Float::Float(long value) {
  mpfr_init2(value_, thread_bits);
  mpfr_set_si(value_, value, MPFR_RNDN);
}

Float::Float(const Float& other) {
  mpfr_init2(value_, thread_bits);
  mpfr_set(value_, other.value_, MPFR_RNDN);
}

Float::Float(Float&& other) noexcept : value_{*other.value_} { other.value_->_mpfr_d = nullptr; }

Float& Float::operator=(Float other) noexcept {
  std::swap(*value_, *other.value_);
  return *this;
}

Float::~Float() {
  if (value_->_mpfr_d != nullptr) mpfr_clear(value_);
}

Float& Float::operator+=(const Float& other) {
  mpfr_add(value_, value_, other.value_, MPFR_RNDN);
  return *this;
}

Float& Float::operator-=(const Float& other) {
  mpfr_sub(value_, value_, other.value_, MPFR_RNDN);
  return *this;
}

Float& Float::operator*=(const Float& other) {
  mpfr_mul(value_, value_, other.value_, MPFR_RNDN);
  return *this;
}

Float& Float::operator/=(const Float& other) {
  mpfr_div(value_, value_, other.value_, MPFR_RNDN);
  return *this;
}

Float operator+(Float left, const Float& right) { return std::move(left += right); }
Float operator-(Float left, const Float& right) { return std::move(left -= right); }
Float operator*(Float left, const Float& right) { return std::move(left *= right); }
Float operator/(Float left, const Float& right) { return std::move(left /= right); }

Float operator-(Float value) {
  mpfr_neg(value.value_, value.value_, MPFR_RNDN);
  return value;
}

Float abs(Float value) {
  mpfr_abs(value.value_, value.value_, MPFR_RNDN);
  return value;
}

Float sqrt(Float value) {
  mpfr_sqrt(value.value_, value.value_, MPFR_RNDN);
  return value;
}

Float ldexp(Float value, long exponent) {
  mpfr_mul_2si(value.value_, value.value_, exponent, MPFR_RNDN);
  return value;
}

bool isfinite(const Float& value) { return mpfr_number_p(value.value_) != 0; }
bool isnan(const Float& value) { return mpfr_nan_p(value.value_) != 0; }
bool isinf(const Float& value) { return mpfr_inf_p(value.value_) != 0; }

bool operator==(const Float& left, const Float& right) { return mpfr_equal_p(left.value_, right.value_) != 0; }

std::partial_ordering operator<=>(const Float& left, const Float& right) {
  if (mpfr_unordered_p(left.value_, right.value_) != 0) return std::partial_ordering::unordered;
  return mpfr_cmp(left.value_, right.value_) <=> 0;
}

}  // namespace atomopt
