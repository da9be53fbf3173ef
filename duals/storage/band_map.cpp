#include "duals/storage/band_map.hpp"

namespace atomopt {

Rational BandMap::own_height(const Rational& spread) const {
  const Rational unit = 2 * spread / (1 + spread * spread);
  if (!ends_.to) return -from() / unit;
  return copies() == 1 ? *ends_.to * unit : (*ends_.to + from() + (*ends_.to - from()) * unit) / 2;
}

Rational BandMap::spread_height(double own) const {
  const Rational height = exact(own);
  const Rational unit = !ends_.to       ? -from() / height
                        : copies() == 1 ? height / *ends_.to
                                        : (2 * height - *ends_.to - from()) / (*ends_.to - from());
  const double square = to_double(1 - unit * unit);
  return square > 0 ? exact(to_double(unit) / (1 + std::sqrt(square))) : Rational(unit.sign());
}

BallMatrix BandMap::spread_solution(const Pencil& own, const BallMatrix& z, const Rational& spread) const {
  const Pencil on_unit = on_unit_band(own, band_);
  const BallMatrix whole = copies() == 2 ? above(z, times_imaginary(z, -1)) : z;
  return above(whole, on_unit.v * whole + times_imaginary(on_unit.u * whole, spread));
}

double BandMap::added_size(double own_height, bool is_discrete) const {
  const double of_v = is_discrete ? 2 / std::hypot(1, own_height) : 1;
  return ends_.to ? of_v : of_v * own_height / to_double(from());
}

}  // namespace atomopt
