// The sines and cosines of a tape whose angles grow at a steady rate, and what repeats with them.
#pragma once

#include "model/expression/tape.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// A common period of some waves.
struct WavePeriod {
  Rational length() const { return (at_least + at_most) / 2; }

  Rational at_least;
  Rational at_most;
  /// How often the fastest wave turns in it.
  Rational turns;
};

class Waves {
 public:
  /// Takes in the waves on which these nodes depend.
  Waves(Tape tape, const std::vector<int>& roots);

  /// Whether a root has its domain and its values again after each common period.
  bool repeats(int root) const;
  bool has_repeating_domain(int root) const { return rates_.at(root).has_value(); }
  /// Nothing unless there are waves, and their rates are rational multiples of one number that is not 0.
  std::optional<WavePeriod> period(Watch& watch) const;
  /// A node that agrees with a root at phase + kP for each even k, and has constants in place of the waves.
  int frozen(int root, const Rational& phase);

  /// With the nodes that `frozen` has added.
  const Tape& tape() const { return tape_; }

 private:
  /// A multiple of a constant node.
  struct Rate {
    Rational multiple = 0;
    int unit = 0;
  };

  std::optional<Rate> find_rate(int index);
  Rate as_rate(Combination constant);
  Combination as_combination(const Rate& rate) const;
  int with_operands(int index, const std::map<int, int>& replaced);

  Tape tape_;
  /// The r for which node(x + P) = node(x) + rP, for each common period P.
  std::map<int, std::optional<Rate>> rates_;
  /// For each wave, the rate of its angle.
  std::map<int, Rate> waves_;
};

bool has_wave(const Tape& tape);

}  // namespace atomopt
