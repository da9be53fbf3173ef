// Cuts for a quadratic problem, chosen by how much the last moments violate them.
#pragma once

#include "duals/shor/plan.hpp"
#include "model/support/watch.hpp"
#include "moments/moment_matrix.hpp"

namespace atomopt {

class Separation {
 public:
  Separation(const MultivariateProblem& problem, const VariableFrames& frames);

  /// (x - lower)(upper - x) for each linearly bounded variable. With them, the moments of a box are bounded.
  Consequences own_sides() const;
  /// Products of two linear inequalities. The sides of the box count among them, so 0/1 variables bring their signs.
  std::vector<Cut> products(const MomentMatrix& moments, int most, Watch& watch) const;
  /// A product of one side each of three variables, plus the product of the opposite sides, which is only quadratic.
  std::vector<Cut> triangles(const MomentMatrix& moments, int most, Watch& watch) const;
  /// Whether the cut holds at the moments with room to spare.
  bool is_slack(const Cut& cut, const MomentMatrix& moments) const;

 private:
  /// Coefficients of (1, u), with the norm 1.
  struct LinearFactor {
    Consequence source;
    std::vector<std::pair<int, double>> terms;
  };

  const MultivariateProblem& problem_;
  const VariableFrames& frames_;
  std::vector<LinearFactor> factors_;
};

}  // namespace atomopt
