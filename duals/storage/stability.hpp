// Decides whether all eigenvalues of A are stable, by Lyapunov's inequality.
#pragma once

#include "model/support/watch.hpp"
#include "model/systems/response.hpp"

namespace atomopt {

/// The checker has verified it, or an eigenvalue lies exactly on the axis. Nothing if one is too near it for doubles.
std::optional<bool> proven_stability(const StateSpace& system, Watch& watch);

}  // namespace atomopt
