// Exact changes that leave the optimum alone, and make a problem fit for floating point. A proof may name them.
#pragma once

#include "model/polynomial/frame.hpp"

namespace atomopt {

struct Reshaping {
  /// What this problem gains from.
  static Reshaping suited_to(const Problem& problem);

  bool changes_nothing() const { return !frame && !drops_kernels; }
  /// The constraints keep their order.
  Problem applied_to(Problem problem) const;

  /// The variable becomes its t.
  std::optional<Frame> frame = {};
  /// A matrix whose kernel holds a constant vector loses the rows and columns that depend on earlier ones.
  bool drops_kernels = false;
};

/// The minimization in t, with the same constraints in the same order and every polynomial in one basis.
Problem in_frame(const Problem& problem, const Frame& frame, Basis basis = Basis::chebyshev);

}  // namespace atomopt
