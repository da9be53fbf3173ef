// An MPFR number whose precision belongs to the thread.
// Boost 1.74 keeps the precision of its variable-precision type in one global, which threads cannot share.
#pragma once

#include <mpfr.h>

#include <compare>
#include <concepts>

namespace atomopt {

class Float {
 public:
  /// Sets the precision of new numbers on this thread while it lives.
  class Precision {
   public:
    explicit Precision(long bits) : before_(bits_) { bits_ = bits; }
    ~Precision() { bits_ = before_; }
    Precision(const Precision&) = delete;
    Precision& operator=(const Precision&) = delete;

   private:
    long before_;
  };

  static long bits() { return bits_; }

  Float() : Float(0) {}
  Float(double value) : Float(Unset{}) { mpfr_set_d(value_, value, MPFR_RNDN); }
  template <std::integral Whole>
  Float(Whole value) : Float(Unset{}) {
    mpfr_set_si(value_, static_cast<long>(value), MPFR_RNDN);
  }
  Float(const Float& other) : Float(Unset{}) { mpfr_set(value_, other.value_, MPFR_RNDN); }
  Float(Float&& other) noexcept : value_{*other.value_} { other.value_->_mpfr_d = nullptr; }
  Float& operator=(Float other) noexcept {
    const __mpfr_struct mine = *value_;
    *value_ = *other.value_;
    *other.value_ = mine;
    return *this;
  }
  ~Float() {
    if (value_->_mpfr_d != nullptr) mpfr_clear(value_);
  }

  mpfr_ptr get() { return value_; }
  mpfr_srcptr get() const { return value_; }
  explicit operator double() const { return mpfr_get_d(value_, MPFR_RNDN); }

  Float& operator+=(const Float& other) { return update(mpfr_add, other); }
  Float& operator-=(const Float& other) { return update(mpfr_sub, other); }
  Float& operator*=(const Float& other) { return update(mpfr_mul, other); }
  Float& operator/=(const Float& other) { return update(mpfr_div, other); }
  friend Float operator+(Float left, const Float& right) { return static_cast<Float&&>(left += right); }
  friend Float operator-(Float left, const Float& right) { return static_cast<Float&&>(left -= right); }
  friend Float operator*(Float left, const Float& right) { return static_cast<Float&&>(left *= right); }
  friend Float operator/(Float left, const Float& right) { return static_cast<Float&&>(left /= right); }
  friend Float operator-(Float value) { return static_cast<Float&&>(value.update(mpfr_neg)); }
  friend Float abs(Float value) { return static_cast<Float&&>(value.update(mpfr_abs)); }
  friend Float sqrt(Float value) { return static_cast<Float&&>(value.update(mpfr_sqrt)); }
  friend Float ldexp(Float value, long exponent) {
    mpfr_mul_2si(value.value_, value.value_, exponent, MPFR_RNDN);
    return value;
  }
  friend bool isfinite(const Float& value) { return mpfr_number_p(value.value_) != 0; }
  friend bool isnan(const Float& value) { return mpfr_nan_p(value.value_) != 0; }
  friend bool isinf(const Float& value) { return mpfr_inf_p(value.value_) != 0; }

  friend bool operator==(const Float& left, const Float& right) { return mpfr_equal_p(left.value_, right.value_) != 0; }
  friend std::partial_ordering operator<=>(const Float& left, const Float& right) {
    if (mpfr_unordered_p(left.value_, right.value_) != 0) return std::partial_ordering::unordered;
    return mpfr_cmp(left.value_, right.value_) <=> 0;
  }

 private:
  struct Unset {};
  explicit Float(Unset /*tag*/) { mpfr_init2(value_, bits_); }

  Float& update(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), const Float& other) {
    operation(value_, value_, other.value_, MPFR_RNDN);
    return *this;
  }
  Float& update(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)) {
    operation(value_, value_, MPFR_RNDN);
    return *this;
  }

  static inline thread_local long bits_ = 128;
  mpfr_t value_{};
};

}  // namespace atomopt
