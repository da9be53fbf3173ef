// An MPFR number whose precision belongs to the thread.
// Boost 1.74 keeps the precision of its variable-precision type in one global, which threads cannot share.
#pragma once

#include <mpfr.h>

#include <compare>

namespace atomopt {

class Float {
 public:
  /// Sets the precision of new numbers on this thread while it lives.
  class Precision {
   public:
    explicit Precision(long bits) : before_(thread_bits) { thread_bits = bits; }
    ~Precision() { thread_bits = before_; }
    Precision(const Precision&) = delete;
    Precision& operator=(const Precision&) = delete;

   private:
    long before_;
  };

  static long bits() { return thread_bits; }

  Float();
  Float(double value);
  Float(long value);
  Float(int value) : Float(long{value}) {}
  Float(const Float& other);
  Float(Float&& other) noexcept;
  Float& operator=(Float other) noexcept;
  ~Float();

  mpfr_ptr get() { return value_; }
  mpfr_srcptr get() const { return value_; }
  explicit operator double() const { return mpfr_get_d(value_, MPFR_RNDN); }

  Float& operator+=(const Float& other);
  Float& operator-=(const Float& other);
  Float& operator*=(const Float& other);
  Float& operator/=(const Float& other);

  // Friends, so that plain numbers never become Floats by accident.
  friend Float operator+(Float left, const Float& right);
  friend Float operator-(Float left, const Float& right);
  friend Float operator*(Float left, const Float& right);
  friend Float operator/(Float left, const Float& right);
  friend Float operator-(Float value);
  friend Float abs(Float value);
  friend Float sqrt(Float value);
  friend Float ldexp(Float value, long exponent);
  friend bool isfinite(const Float& value);
  friend bool isnan(const Float& value);
  friend bool isinf(const Float& value);
  friend bool operator==(const Float& left, const Float& right);
  friend std::partial_ordering operator<=>(const Float& left, const Float& right);

 private:
  static inline thread_local long thread_bits = 128;
  mpfr_t value_{};
};

}  // namespace atomopt
