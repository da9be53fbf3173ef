#include "model/numbers/place.hpp"

#include "model/numbers/real.hpp"

namespace atomopt {
namespace {

/// Enough bits of pi to give a place that is not zero its sign and size.
long telling_bits(const Place& place) {
  long bits = 64;
  while (place.pis != 0 && place.rational != 0 &&
         abs(place.approximate(bits)) < abs(place.pis) * power_of_two(8 - bits))
    bits *= 2;
  return bits;
}

}  // namespace

Place Place::infinity(int direction) {
  Place end;
  end.infinite = direction;
  return end;
}

Rational Place::approximate(long bits, Rounding rounding) const {
  if (pis == 0) return rational;
  const Float::Precision precision(bits);
  Float pi;
  mpfr_const_pi(pi.get(), (rounding == Rounding::up) == (pis > 0) ? MPFR_RNDU : MPFR_RNDD);
  return rational + pis * to_rational(pi);
}

long Place::exponent() const { return binary_exponent(approximate(telling_bits(*this))); }

std::strong_ordering operator<=>(const Place& one, const Place& other) {
  if (one.infinite != 0 || other.infinite != 0) return one.infinite <=> other.infinite;
  if (one.pis == other.pis) return one.rational.compare(other.rational) <=> 0;
  if (one.rational == other.rational) return one.pis.compare(other.pis) <=> 0;
  const Place difference = one - other;
  return difference.approximate(telling_bits(difference)).sign() <=> 0;
}

bool Segment::is_well_formed() const {
  if (from.infinite == 0 && to.infinite == 0) return from < to || (is_point() && anchor == Anchor::none);
  return ray() != 0 && anchor == (ray() < 0 ? Anchor::from : Anchor::to) && anchor_end().infinite == ray() &&
         other_end().pis == 0 && other_end().rational.sign() == ray();
}

Place Segment::at(const Rational& t) const {
  if (ray() != 0) return 1 / t * other_end();
  return anchor == Anchor::none ? from + (t + 1) / 2 * (to - from) : anchor_end() + t * (other_end() - anchor_end());
}

}  // namespace atomopt
