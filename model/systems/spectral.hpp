// Extreme eigenvalues and norms. They have no formula, but comparing one with anything is a condition on signs.
#pragma once

#include <atomopt/systems.hpp>

#include "model/expression/node.hpp"

namespace atomopt {

/// In terms of the least eigenvalue L of a Hermitian matrix K: eigmin is L, eigmax is -L, and a norm is sqrt(-L).
struct Spectral {
  enum class Kind { eigmin, eigmax, norm };

  Kind kind = Kind::eigmin;
  /// As it was given.
  ComplexMatrix argument;
  /// The coefficients of t^(n-1), ..., t^0 in det(tI + K). The last is defined only where the argument is.
  std::vector<Expression> invariants;
  std::vector<Expression> diagonal;
};

/// weight * spectral + rest.
struct SpectralForm {
  std::shared_ptr<const Spectral> spectral = {};
  Rational weight = 0;
  Expression rest = {};
};

/// Any other use of an eigenvalue or a norm is bad input.
SpectralForm spectral_form(const Expression& expression);

/// The same constraint in terms of invariants, if it has an eigenvalue or a norm.
Alternatives without_spectral(const ExpressionConstraint& constraint);

inline bool has_spectral_objective(const ExpressionProblem& problem) { return problem.objective().node().has_spectral; }

/// The feasible set of a problem with a spectral objective, with an objective of 0.
ExpressionProblem spectral_domain(const ExpressionProblem& problem);
/// The same, cut down to where the minimand is below the level, or at most that.
ExpressionProblem level_set(const ExpressionProblem& problem, const Expression& level, Relation relation);
/// Problems without a spectral objective. If one is unbounded, so is this.
std::vector<ExpressionProblem> bounds_from_above(const ExpressionProblem& problem);

}  // namespace atomopt
