// What one Lagrangian bound may use: redundant constraints, and the monomials of its sums of squares.
#pragma once

#include <Eigen/Core>

#include "check/checker.hpp"
#include "duals/shor/redundant.hpp"
#include "moments/variable_frames.hpp"

namespace atomopt {

/// Consequences that share one multiplier.
using Cut = Consequences;

/// The sum of the consequences.
Derived derive_cut(const MultivariateProblem& problem, const VariableBox& box, const Cut& cut);

/// The monomials of one Gram term, and what it multiplies, as in GramTerm.
struct GramBasis {
  int constraint = no_constraint;
  std::optional<int> between = {};
  std::vector<Monomial> monomials = {};

  bool is_plain() const { return constraint == no_constraint && !between; }
};

struct Plan {
  void add(const Consequences& consequences) {
    for (const Consequence& consequence : consequences) cuts.push_back({consequence});
  }
  /// The size of the semidefinite program before presolve, with the multipliers or with the moments as its unknowns.
  double multipliers() const { return count(cuts) + gram_entries - moments; }
  double size() const { return std::min(multipliers(), moments); }

  /// Monomials up to this degree are lifted to variables; 1 is the quadratic problem as it stands.
  int order = 1;
  /// The plain ones come first, and the very first starts with the monomial 1.
  std::vector<GramBasis> bases = {};
  std::vector<Cut> cuts = {};
  double gram_entries = 0;
  double moments = 0;
  /// If some variables have been left out of the squares, this gives (1, u) from the rest.
  Eigen::MatrixXd substitution = {};
};

/// With `box`, a variable's two bounds share one Gram term, for their product, which is both stronger and smaller.
enum class Localizers { as_given, box };

/// A plan without cuts. Nothing if it would lift more than 2,000 monomials into one square.
std::optional<Plan> plan_squares(const MultivariateProblem& problem, const VariableFrames& frames,
                                 const Cliques& cliques, int order, Localizers localizers);

/// The variables that a linear constraint helps to keep in a finite range, and that take more than two values.
std::vector<int> linearly_bounded(const MultivariateProblem& problem, const VariableFrames& frames);

}  // namespace atomopt
