// The floating-point environment that the error bounds assume, whatever the host program has set.
#pragma once

#include <mpfr.h>

#include <cfenv>

namespace atomopt {

/// While it lives, this thread rounds to nearest, keeps subnormal numbers, has no traps, and has MPFR's default range
/// of exponents. Afterwards the caller has its own modes and flags again. Every public call that computes holds one.
class StandardArithmetic {
 public:
  StandardArithmetic();
  ~StandardArithmetic();
  StandardArithmetic(const StandardArithmetic&) = delete;
  StandardArithmetic& operator=(const StandardArithmetic&) = delete;

  /// Undoes what a caller's callback may have changed.
  static void resume();

 private:
  /// False inside another one, where there is nothing to do.
  bool has_saved_;
  std::fenv_t saved_{};
  mpfr_exp_t least_exponent_ = 0;
  mpfr_exp_t most_exponent_ = 0;
  mpfr_flags_t mpfr_flags_ = 0;
};

/// Whether double or long double has the digits, the range and the rounding that it declares. An emulator may give it
/// less, as Valgrind does. Probed once.
template <class Real>
bool works_as_declared();

}  // namespace atomopt
