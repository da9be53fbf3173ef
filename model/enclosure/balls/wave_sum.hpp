// The series of a sum of sines and cosines of affine arguments, without a series for each term.
#pragma once

#include "model/enclosure/balls/ball_series.hpp"

namespace atomopt {

class WaveSum {
 public:
  explicit WaveSum(int waves);

  /// False if the series of the argument is not plainly a + b t.
  bool add(const Rational& weight, bool is_sine, const BallSeries& argument);
  /// Where the segment is too wide for any series, this has only a tail.
  BallSeries series(int order) const;
  /// The sum of the sizes of the weights.
  Bounds range() const;

 private:
  /// For each wave w cos(phase + speed t).
  std::vector<Ball> weights_;
  std::vector<Ball> phases_;
  std::vector<Ball> speeds_;
  std::vector<bool> is_sine_;
};

}  // namespace atomopt
