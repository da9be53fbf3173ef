// Verifies the pieces that a reduced dual and a Taylor remainder close.
#pragma once

#include "check/proof.hpp"

namespace atomopt {

/// Verifies every TaylorPiece among `pieces`. Without `lower`, each must exclude.
void verify_taylor_pieces(const Problem& problem, const std::vector<Piece>& pieces, const Rational* lower,
                          Watch& watch);

}  // namespace atomopt
