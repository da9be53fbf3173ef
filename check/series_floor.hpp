// Lower bounds of a series in doubles, by Taylor models on halves, quarters and so on of its segment.
#pragma once

#include "model/enclosure/balls/evaluator.hpp"
#include "model/enclosure/doubles/taylor_model.hpp"

namespace atomopt {

/// shift + weight * (a series), in units in which the series varies by at most 1.
class SeriesFloor {
 public:
  SeriesFloor(ScaledSeries series, const Rational& weight, const Rational& shift);

  /// Nothing if the function is shown to stay at or above the level. Else a t at which that was not shown.
  std::optional<double> find_dip(const Rational& level) const;

  /// Ascending intervals of t, outside which it lies above the level. They are cut until it varies on them by little
  /// more than the level lies above `floor`.
  std::vector<std::pair<double, double>> low_spans(const Rational& level, const Rational& floor) const;

  const ScaledSeries& series() const { return series_; }
  /// Rounded up.
  double in_units(const Rational& level) const;
  TaylorModel<double> model(const Span<double>& span) const {
    return TaylorModel<double>::of({Basis::monomial, series_.terms}, span);
  }
  /// How far the function can be from its terms where |t| <= reach.
  double error(double reach) const;

 private:
  ScaledSeries series_;
  Rational unit_;
};

}  // namespace atomopt
