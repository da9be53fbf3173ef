#include "model/support/arithmetic.hpp"

#include <limits>

namespace atomopt {
namespace {

thread_local int guards_alive = 0;

/// Cheap enough to ask at every poll. False where it cannot tell.
bool has_standard_modes() {
#ifdef __x86_64__
  constexpr unsigned exception_flags = 0x3F;
  constexpr unsigned default_sse_modes = 0x1F80;
  constexpr unsigned short default_x87_modes = 0x037F;
  unsigned sse = 0;
  unsigned short x87 = 0;
  asm volatile("stmxcsr %0\n fnstcw %1" : "=m"(sse), "=m"(x87));
  return (sse & ~exception_flags) == default_sse_modes && x87 == default_x87_modes &&
         mpfr_get_emin() == MPFR_EMIN_DEFAULT && mpfr_get_emax() == MPFR_EMAX_DEFAULT;
#else
  return false;
#endif
}

void set_standard_modes() {
  std::fesetenv(FE_DFL_ENV);
  mpfr_set_emin(MPFR_EMIN_DEFAULT);
  mpfr_set_emax(MPFR_EMAX_DEFAULT);
}

/// Through memory, so that the compiler cannot work the probes out itself.
template <class Real>
Real opaque(Real value) {
  const volatile Real stored = value;
  return stored;
}

template <class Real>
bool probe() {
  using Limits = std::numeric_limits<Real>;
  const StandardArithmetic arithmetic;
  const Real one = opaque<Real>(1);
  const Real step = opaque(Limits::epsilon());
  const Real least = opaque(Limits::min());
  const bool has_digits = opaque(one + step) - one == step && opaque((one + step) * (one + step)) - one == 2 * step;
  // A tie goes to the even neighbour, and the least bit beyond a tie decides it, which fails if a sum is rounded twice.
  const bool rounds_to_nearest = opaque(one + step / 2) == one && opaque(one + step / 2 * (one + step)) > one;
  const bool has_range = opaque(Limits::max()) / 2 < Limits::max() && least > 0;
  const bool has_subnormals = opaque(least / 4) * 4 == least;
  return has_digits && rounds_to_nearest && has_range && has_subnormals;
}

}  // namespace

StandardArithmetic::StandardArithmetic() : has_saved_(guards_alive++ == 0 || !has_standard_modes()) {
  if (!has_saved_) return;
  std::fegetenv(&saved_);
  least_exponent_ = mpfr_get_emin();
  most_exponent_ = mpfr_get_emax();
  mpfr_flags_ = mpfr_flags_save();
  resume();
}

StandardArithmetic::~StandardArithmetic() {
  --guards_alive;
  if (!has_saved_) return;
  mpfr_set_emin(least_exponent_);
  mpfr_set_emax(most_exponent_);
  mpfr_flags_restore(mpfr_flags_, MPFR_FLAGS_ALL);
  std::fesetenv(&saved_);
}

void StandardArithmetic::resume() {
  if (!has_standard_modes()) set_standard_modes();
}

template <class Real>
bool works_as_declared() {
  static const bool works = probe<Real>();
  return works;
}

template bool works_as_declared<double>();
template bool works_as_declared<long double>();

}  // namespace atomopt
