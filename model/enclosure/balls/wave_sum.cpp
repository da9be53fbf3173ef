#include "model/enclosure/balls/wave_sum.hpp"

namespace atomopt {
namespace {

/// Balls side by side, as arb_dot takes them.
BallPolynomial row_of(int length) {
  BallPolynomial row;
  arb_poly_fit_length(row, length);
  _arb_poly_set_length(row, length);
  return row;
}

}  // namespace

WaveSum::WaveSum(int waves) {
  weights_.reserve(waves);
  phases_.reserve(waves);
  speeds_.reserve(waves);
}

bool WaveSum::add(const Rational& weight, bool is_sine, const BallSeries& argument) {
  if (mag_is_zero(argument.tail) == 0 || argument.power < 0 || argument.power + argument.terms->length > 2)
    return false;
  weights_.push_back(ball_of(weight));
  phases_.push_back(argument.power == 0 ? argument.term(0) : Ball());
  speeds_.push_back(argument.term(1 - argument.power));
  is_sine_.push_back(is_sine);
  return true;
}

Bounds WaveSum::range() const {
  Ball reach;
  for (const Ball& weight : weights_)
    arb_add(reach, reach, applied([](arb_ptr size, arb_srcptr of, slong) { arb_abs(size, of); }, weight),
            Float::bits());
  return hull(Bounds(reach), -Bounds(reach));
}

// The k-th derivative of w cos(phase + speed t) at 0 is w speed^k cos(phase + k pi / 2), and nowhere larger than that
// without the cosine.
BallSeries WaveSum::series(int order) const {
  const int waves = count(weights_);
  Size reach;
  Size tail;
  for (int i = 0; i < waves; ++i) {
    Size growth;
    mag_pow_ui(growth, size_of(speeds_[i]), order);
    mag_addmul(tail, growth, size_of(weights_[i]));
    reach = reach + size_of(weights_[i]);
  }
  Size inverse_factorial;
  mag_rfac_ui(inverse_factorial, order);
  BallSeries result{row_of(order), tail * inverse_factorial, order};
  if (mag_cmp(result.tail, reach) > 0) return {{}, reach, 0};

  BallPolynomial sines = row_of(waves);
  BallPolynomial cosines = row_of(waves);
  // For k = 2j these hold w speed^2j, the cosines, and speed times the sines.
  BallPolynomial powers = row_of(waves);
  BallPolynomial squares = row_of(waves);
  for (int i = 0; i < waves; ++i) {
    arb_ptr sine = sines->coeffs + i;
    arb_ptr cosine = cosines->coeffs + i;
    if (order > 1) {
      arb_sin_cos(is_sine_[i] ? cosine : sine, is_sine_[i] ? sine : cosine, phases_[i], Float::bits());
      if (is_sine_[i]) arb_neg(sine, sine);
      arb_mul(sine, sine, speeds_[i], Float::bits());
      arb_sqr(squares->coeffs + i, speeds_[i], Float::bits());
    } else {
      (is_sine_[i] ? arb_sin : arb_cos)(cosine, phases_[i], Float::bits());
    }
    arb_set(powers->coeffs + i, weights_[i]);
  }
  Ball factorial = ball_of(Rational(1));
  for (int k = 0; k < order; ++k) {
    for (int i = 0; k > 0 && k % 2 == 0 && i < waves; ++i)
      arb_mul(powers->coeffs + i, powers->coeffs + i, squares->coeffs + i, Float::bits());
    arb_ptr term = result.terms->coeffs + k;
    arb_dot(term, nullptr, int{k % 4 == 1 || k % 4 == 2}, powers->coeffs, 1, (k % 2 == 0 ? cosines : sines)->coeffs, 1,
            waves, Float::bits());
    arb_mul_ui(factorial, factorial, std::max(k, 1), Float::bits());
    arb_div(term, term, factorial, Float::bits());
  }
  _arb_poly_normalise(result.terms);
  return result;
}

}  // namespace atomopt
