// Proves a design: the exchange proposes values and atoms, the route proves the margins, and the checker the atoms.
#pragma once

#include "check/design_proof.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// All but the estimate has passed the checker. The bounds are those of the minimand.
struct DesignFindings {
  /// Its status stays undecided until the work is over.
  DesignProof proof = {DesignStatus::undecided};
  std::optional<Rational> lower = {};
  std::optional<Rational> upper = {};
  /// Of the atoms, as the checker has corrected them.
  std::vector<double> weights = {};
  /// Where the search has got to.
  std::vector<Rational> estimate = {};
};

struct DesignRequest {
  Rational tolerance;
  Watch& watch;
  /// If the sampling alone takes longer, a rough design is proven first, so that a stopped call has one.
  double patience_in_seconds = 0;
  /// Called when the findings have grown.
  std::function<void()> interim = {};
};

/// Throws Stopped, Rejected or another InputError where it stays undecided. The findings then hold what there is.
void prove_design(const DesignProblem& problem, const DesignRequest& request, DesignFindings& found);

}  // namespace atomopt
