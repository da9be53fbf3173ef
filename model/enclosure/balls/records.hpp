// What the records of functions.cpp and special_functions.cpp share.
#pragma once

#include "model/enclosure/balls/ball_series.hpp"
#include "model/enclosure/balls/exact_series.hpp"
#include "model/enclosure/balls/growth.hpp"

namespace atomopt {

using MaybeSeries = std::optional<BallSeries>;

inline constexpr FunctionDomain whole_line;
inline constexpr FunctionDomain positive_numbers{0};

template <int At, int Value>
std::optional<Rational> only_at(const Rational& u) {
  return u == At ? std::optional<Rational>(Value) : std::nullopt;
}
inline std::optional<Combination> no_far_form(Tape& /*tape*/, const FarArgument& /*far*/) { return std::nullopt; }

inline Rational half() { return {1, 2}; }
inline Rational factorial(int n) {
  Rational product = 1;
  mpz_fac_ui(mpq_numref(raw(product)), n);
  return product;
}
inline Combination number(const Rational& value) { return Polynomial(value); }
/// 2 / sqrt(pi).
inline Ball steepest_erf() {
  Ball peak = applied(arb_rsqrt, pi_ball());
  arb_mul_2exp_si(peak, peak, 1);
  return peak;
}

std::vector<Elementary> special_records();

}  // namespace atomopt
