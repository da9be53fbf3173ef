// What the records of the functions share.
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

/// The first `length` Taylor coefficients, each for all u in the range.
using Coefficients = std::function<std::vector<Bounds>(const Bounds& u, int length)>;

inline MaybeSeries series_by(const Coefficients& coefficients, const SeriesRing& ring, const BallSeries& u) {
  const Bounds values = ring.body(u);
  const bool is_fixed = u.terms->length <= 1 && mag_is_zero(u.tail) != 0;
  const Bounds next = is_fixed ? Bounds(Rational(0)) : coefficients(values, u.order + 1).back();
  if (!next.is_finite()) return std::nullopt;
  return ring.composed(coefficients(Bounds(u.term(0)), u.order), next, u);
}

/// For a function all of whose derivatives are monotone. `at_point` gives the coefficients at one number.
template <class AtPoint>
std::vector<Bounds> between_ends(const Bounds& u, int length, AtPoint at_point) {
  std::vector<Bounds> found(length);
  if (!u.is_finite()) return found;
  const BallPolynomial first = at_point(ball_of(u.lower), length);
  const BallPolynomial last = arf_equal(u.lower, u.upper) != 0 ? first : at_point(ball_of(u.upper), length);
  for (int k = 0; k < length; ++k) found[k] = hull(Bounds(BallSeries{first}.term(k)), Bounds(BallSeries{last}.term(k)));
  return found;
}

/// The range of a monotone function, also where an end of u is infinite or outside its domain.
template <class AtPoint>
Bounds monotone_range(const Bounds& u, int direction, const Bounds& image, AtPoint at_point) {
  const auto at = [&](const Dyadic& end) { return between_ends({end, end}, 1, at_point).front(); };
  return common({at(direction > 0 ? u.lower : u.upper).lower, at(direction > 0 ? u.upper : u.lower).upper}, image);
}

inline std::optional<Growth> no_growth(const Growth& /*u*/, Holding /*holding*/) { return std::nullopt; }

inline std::optional<Rational> never_rational(const Rational& /*u*/) { return std::nullopt; }
inline BallPolynomial line_through(const Ball& start, const Ball& slope) {
  BallPolynomial line;
  arb_poly_set_coeff_arb(line, 0, start);
  arb_poly_set_coeff_arb(line, 1, slope);
  return line;
}
/// The derivative of an internal record, which no Expression holds.
inline Expression never_differentiated(const Expression& /*u*/, const Expression& /*value*/) {
  throw std::logic_error("an internal function in an expression");
}

/// Keeps the record for good, and gives the same one for the same name and order.
const Elementary& family_member(std::string_view name, const Rational& order, Elementary (*make)(const Rational&));

std::vector<Elementary> special_records();
std::vector<Elementary> gamma_records();
Elementary polygamma_record(const Rational& order);
Elementary bessel_j_record(const Rational& order);
Elementary bessel_i_record(const Rational& order);

}  // namespace atomopt
