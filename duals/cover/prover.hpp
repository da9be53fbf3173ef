// Builds the proof of a problem's answer: rays, then sweeps at rising precision, then exact signs for what is left.
#pragma once

#include "duals/cover/sweep.hpp"

namespace atomopt {

struct Cover {
  /// Not yet checked.
  UnivariateProof proof;
  /// The candidates that may be global, ascending.
  std::vector<Candidate> minimizers;
  long bits = 0;
};

/// The significant digits of bounds that meet this tolerance.
int digits_for_tolerance(const Rational& tolerance);

/// The relative width to which each candidate's value is enclosed, so that the optimum meets this tolerance.
Rational candidate_tolerance(const Rational& tolerance);
/// From the lowest candidate to the ceiling, rounded outward. The witness is left to the caller.
Optimum rounded_optimum(const std::vector<Candidate>& candidates, const Rational& ceiling, const Rational& tolerance);

enum class Stages { all, first_sweep, exact_alone };

class Prover {
 public:
  /// The objective must not be constant.
  Prover(const Problem& problem, Rational tolerance, AtomSearch& primal, Watch& watch)
      : problem_(problem), tolerance_(std::move(tolerance)), primal_(primal), watch_(watch) {}

  /// `origin` is where the user's variable is 0, since the accuracy of a position is relative to that.
  /// With `first_sweep` there is nothing if doubles leave something open.
  std::optional<Cover> run(Stages stages, const Rational& origin = 0);

  /// What is proven so far, for a run that was stopped.
  std::optional<Rational> lower_bound() const;
  const Findings& findings() const { return findings_; }

 private:
  const Problem& problem_;
  Rational tolerance_;
  AtomSearch& primal_;
  Watch& watch_;
  Findings findings_;
  bool window_known_ = false;
};

}  // namespace atomopt
