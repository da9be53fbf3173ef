// From atoms, which are right to a few digits, toward the local minimizers that they stand for.
#pragma once

#include <atomopt/relaxation.hpp>

#include "model/polynomial/frame.hpp"

namespace atomopt {

struct LandedAtom {
  Rational position;
  double weight = 0;
};

/// Each atom that is feasible goes downhill to a stationary point. The others stay where they are.
std::vector<LandedAtom> land_atoms(const Problem& problem, const Frame& frame, const std::vector<Atom>& atoms);

}  // namespace atomopt
