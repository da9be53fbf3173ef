// Between the heights of a model and those of its pencil on a band, as check/pencil.hpp makes it.
#pragma once

#include "check/pencil.hpp"

namespace atomopt {

class BandMap {
 public:
  /// Only a band with an end can be asked anything.
  explicit BandMap(Heights band) : band_(std::move(band)), ends_(band_.inside()) {}

  Pencil spread(const Pencil& own) const { return spread_over_axis(on_unit_band(own, band_)); }
  /// How often the model's own z stands at the top of the spread one.
  int copies() const { return band_.from && band_.to ? 2 : 1; }

  Rational own_height(const Rational& spread) const;
  Rational spread_height(double own) const;
  /// From a solution of the model's own pencil.
  BallMatrix spread_solution(const Pencil& own, const BallMatrix& z, const Rational& spread) const;
  /// A bound on the part that spreading adds to z, relative to the state.
  double added_size(double own_height, bool is_discrete) const;

 private:
  const Rational& from() const { return ends_.from.value(); }

  Heights band_;
  Extent ends_;
};

}  // namespace atomopt
