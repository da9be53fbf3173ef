// The number types of the semidefinite solver.
#pragma once

#include <Eigen/Core>
#include <boost/multiprecision/mpfr.hpp>

#include "model/numbers/numbers.hpp"

namespace atomopt {

template <unsigned Digits>
using Wide = boost::multiprecision::number<
    boost::multiprecision::mpfr_float_backend<Digits, boost::multiprecision::allocate_stack>,
    boost::multiprecision::et_off>;

template <unsigned Digits>
void assign(Wide<Digits>& target, const Rational& value) {
  mpfr_set_q(target.backend().data(), raw(value), MPFR_RNDN);
}

template <unsigned Digits>
Rational exact(const Wide<Digits>& value) {
  Rational result;
  mpfr_get_q(raw(result), value.backend().data());
  return result;
}

}  // namespace atomopt

// Boost's own traits do not work with Eigen 3.4 before Boost 1.81.
// NOLINTBEGIN(readability-identifier-naming): Eigen fixes these names.
template <unsigned Digits>
struct Eigen::NumTraits<atomopt::Wide<Digits>> : Eigen::GenericNumTraits<atomopt::Wide<Digits>> {
  enum { RequireInitialization = 1, ReadCost = 8, AddCost = 32, MulCost = 64 };
  static atomopt::Wide<Digits> dummy_precision() {
    return 1024 * std::numeric_limits<atomopt::Wide<Digits>>::epsilon();
  }
};
// NOLINTEND(readability-identifier-naming)
