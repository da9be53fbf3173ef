// Exact changes of scale, so that floating point sees numbers near 1.
#pragma once

#include "model/polynomial/frame.hpp"

namespace atomopt {

/// The minimization in t, with each polynomial in one basis and divided by a power of two near its size.
struct ScaledProblem {
  ScaledProblem(const Problem& original, Frame target_frame, Basis target_basis);

  /// A polynomial in t as one in x.
  Polynomial in_original_variable(const Polynomial& polynomial) const;

  /// Of a constraint; 1 for the moment matrix, whose index is -1.
  Rational scale_of(int constraint) const { return constraint < 0 ? Rational(1) : constraint_scales[constraint]; }

  Frame frame;
  Basis basis;
  /// The original minimand is objective_offset + objective_scale * the new objective.
  Rational objective_offset;
  Rational objective_scale;
  std::vector<Rational> constraint_scales;
  Problem problem;
};

/// Whether x -> -x leaves the objective and every constraint as they are.
bool is_even(const Problem& problem);

}  // namespace atomopt
