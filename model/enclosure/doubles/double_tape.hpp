// Enclosures in doubles of a node that needs only arithmetic, abs, square roots and long sums of harmonics. They are
// far cheaper than balls.
#pragma once

#include "model/enclosure/doubles/double_harmonics.hpp"
#include "model/expression/tape.hpp"

namespace atomopt {

/// How polynomials are moved to the middle of an interval. Beside a sharp resonance, that is where digits cancel.
enum class Shift { rounded, exact };

class DoubleTape {
 public:
  /// Nothing if the node needs another function. The tape must outlive the result.
  static std::optional<DoubleTape> of(const Tape& tape, int root);

  /// On [from, to], which may be a point.
  DoubleJet jet(double from, double to, Shift shift) { return on_interval(from, to, shift, true); }
  DoubleRange range(double from, double to, Shift shift) { return on_interval(from, to, shift, false).value; }
  /// From `start`, which must not be 0, away from 0 to infinity. Only the lower end is finite if the node grows.
  DoubleRange range_on_ray(double start);

 private:
  struct Step {
    int node = 0;
    /// The weights, or the coefficients.
    std::vector<DoubleRange> numbers = {};
    /// Of a power: its numerator, and whether its denominator is 2.
    int exponent = 1;
    bool is_root = false;
    /// For a sum of waves, in place of its operands.
    std::unique_ptr<Harmonics> harmonics = {};
  };

  explicit DoubleTape(const Tape& tape) : tape_(&tape), jets_(tape.size()) {}

  DoubleJet on_interval(double from, double to, Shift shift, bool with_derivatives);
  void shift_terms(const Step& polynomial, double center, Shift shift);
  DoubleJet from_operands(const Step& step) const;

  const Tape* tape_;
  /// Operands first, and the root last.
  std::vector<Step> steps_;
  std::vector<DoubleJet> jets_;
  std::vector<DoubleRange> terms_;
};

}  // namespace atomopt
