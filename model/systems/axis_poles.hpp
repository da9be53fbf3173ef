// The eigenvalues of A that lie exactly on the imaginary axis, or in discrete time on the unit circle.
#pragma once

#include "model/roots/real_root.hpp"
#include "model/systems/response.hpp"

namespace atomopt {

/// An irreducible factor of det(s I - A) with roots there.
struct AxisFactor {
  /// Monic.
  Polynomial factor;
  int multiplicity = 0;
  /// The real v for which s = i v is a root, or in discrete time s = (1 + i v) / (1 - i v). For s + 1 there are none.
  std::vector<RealRoot> heights = {};
};

/// All of them.
std::vector<AxisFactor> axis_factors(const StateSpace& system, Watch& watch);

/// Those whose roots are proven to be poles of G. The proof fails for a true pole about once in a million times.
std::vector<AxisFactor> shown_in_response(const StateSpace& system, std::vector<AxisFactor> factors, Watch& watch);

}  // namespace atomopt
