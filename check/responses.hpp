// The checker for state-space models. Each call returns, or throws Rejected or PastLimit.
#pragma once

#include "check/pencil.hpp"
#include "model/systems/axis_poles.hpp"

namespace atomopt {

void verify(const ExpressionProblem& problem, const ResponseProof& proof, Watch& watch);
/// Whether the proof shows every pole of A to be stable. Otherwise it shows one that is not.
bool verified_stability(const StateSpace& system, const StabilityProof& proof);

/// The first root of the factors that lies in the extent, with 64 bits. An infinite height is an extent without ends.
std::optional<Extent> height_within(const std::vector<AxisFactor>& factors, const Extent& heights, Watch& watch);

}  // namespace atomopt
