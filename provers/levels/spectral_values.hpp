// Estimates of an objective with an eigenvalue or a norm, and of its least value on an interval.
#pragma once

#include <atomopt/solve.hpp>

#include "model/expression/tape.hpp"
#include "model/support/watch.hpp"
#include "model/systems/spectral.hpp"

namespace atomopt {

class SpectralValues {
 public:
  /// Good to about `bits` bits.
  SpectralValues(const ExpressionProblem& problem, long bits, Watch& watch);

  /// Of the minimand. Nothing where it is undefined.
  std::optional<Rational> at(const Rational& x) const;

  struct Least {
    Rational position;
    Rational value;
    /// -1 or 1 if the values fall on without end in that direction.
    int direction = 0;
  };
  /// From samples, and golden sections around the best of them.
  std::optional<Least> least_on(const FeasiblePart& part) const;

 private:
  Least narrowed(Rational from, Least best, Rational to) const;

  SpectralForm form_;
  long bits_;
  Watch& watch_;
  Tape tape_;
  /// Those of the invariants, then that of the rest.
  std::vector<int> nodes_;
};

}  // namespace atomopt
