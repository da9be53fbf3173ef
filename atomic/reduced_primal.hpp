// The reduced atom-space primal that gives solve its candidates.
#pragma once

#include <atomopt/solve.hpp>

#include "duals/cover/sweep.hpp"

namespace atomopt {

/// One or two atoms, with localizing matrices of an order one less. Such matrices are definite
/// exactly when every atom is strictly feasible, and the weight moves to the better atom.
class ReducedPrimal final : public AtomSearch {
 public:
  /// The benchmark leaves the atoms at their seeds, to show what Ceres adds.
  enum class Motion { ceres, none };

  explicit ReducedPrimal(Effort& effort, Motion motion = Motion::ceres) : effort_(effort), motion_(motion) {}

  /// How many samples seed a search of the whole window.
  static int samples_for(const Function<double>& objective);

  std::vector<double> atoms(WindowProblem<double>& window, double from, double to, std::optional<double> hint) override;
  std::vector<double> rescaled_atoms(const Problem& problem, const Rational& from, const Rational& to) override;

 private:
  Effort& effort_;
  Motion motion_;
};

}  // namespace atomopt
