// The cover of duals/cover as an attempt of the route.
#pragma once

#include "duals/cover/prover.hpp"
#include "provers/outcome.hpp"

namespace atomopt {

std::optional<Outcome> prove_by_cover(const Problem& problem, Stages stages, AtomSearch& primal, Request& request);

}  // namespace atomopt
