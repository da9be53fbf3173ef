// Values for Arb's types: balls, upper bounds, and polynomials of balls. Only this folder includes it.
#pragma once

#include "model/numbers/place.hpp"
#include "model/polynomial/flint.hpp"

#if __FLINT_RELEASE >= 30000
#include <flint/arb_hypgeom.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#else
#include <arb_hypgeom.h>
#include <arb_mat.h>
#include <arb_poly.h>
#endif

namespace atomopt {

/// Stands in for the address of the object that it owns.
template <class Traits>
class ArbValue {
 public:
  using Struct = typename Traits::Struct;

  ArbValue() { Traits::initialize(&value_); }
  ArbValue(const Struct* other) : ArbValue() { Traits::copy(&value_, other); }
  ArbValue(const ArbValue& other) : ArbValue(&other.value_) {}
  ArbValue(ArbValue&& other) noexcept : ArbValue() { std::swap(value_, other.value_); }
  ArbValue& operator=(ArbValue other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~ArbValue() { Traits::clear(&value_); }

  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }
  Struct* operator->() { return &value_; }
  const Struct* operator->() const { return &value_; }

 private:
  Struct value_;
};

#define ATOMOPT_ARB_VALUE(Name, type)                                          \
  struct Name##Traits {                                                        \
    using Struct = type##_struct;                                              \
    static void initialize(Struct* value) { type##_init(value); }              \
    static void copy(Struct* to, const Struct* from) { type##_set(to, from); } \
    static void clear(Struct* value) { type##_clear(value); }                  \
  };                                                                           \
  using Name = ArbValue<Name##Traits>;  // NOLINT(bugprone-macro-parentheses): a type name.
ATOMOPT_ARB_VALUE(Ball, arb)
ATOMOPT_ARB_VALUE(BallPolynomial, arb_poly)
/// A binary number of any size, or an infinity.
ATOMOPT_ARB_VALUE(Dyadic, arf)
/// An upper bound of a size.
ATOMOPT_ARB_VALUE(Size, mag)
#undef ATOMOPT_ARB_VALUE

/// All of these work at the thread's Float::bits().
Ball ball_of(const Rational& value);
Ball ball_of(const Place& place);
Ball ball_of(const Dyadic& value);
Ball pi_ball();

using BallFunction = void (*)(arb_ptr, arb_srcptr, slong);
using BallOperation = void (*)(arb_ptr, arb_srcptr, arb_srcptr, slong);
Ball applied(BallFunction function, arb_srcptr argument);
Ball applied(BallOperation operation, arb_srcptr left, arb_srcptr right);
/// The base must be positive, unless the exponent is whole.
Ball raised(arb_srcptr base, const Rational& exponent);

Size size_of(arb_srcptr value);
Size size_of(int value);
Size operator+(Size left, const Size& right);
Size operator*(Size left, const Size& right);
/// Divided by the least size in the ball.
Size operator/(Size top, const Ball& bottom);

/// Beyond 2^(+-262,144) the value is moved further in the direction of rounding, to 0 or to nothing if need be.
std::optional<Rational> rational_bound(const Dyadic& value, Rounding rounding);

}  // namespace atomopt
