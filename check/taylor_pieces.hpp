// Verifies the pieces that Taylor models close: those of a reduced dual, and those on a grid.
#pragma once

#include "check/proof.hpp"
#include "model/enclosure/doubles/double_waves.hpp"

namespace atomopt {

/// Verifies every TaylorPiece among `pieces`. Without `lower`, each must exclude.
void verify_taylor_pieces(const Problem& problem, const std::vector<Piece>& pieces, const Rational* lower, Watch& watch,
                          Lows* lows);

/// Of f(cos a). Half of its cells, and one more, reach from x = 1 down to -1.
WaveTable cosine_table(const Polynomial& polynomial);

/// The same for the pieces of a Chebyshev series that rest on its Fourier transform.
void verify_grid_pieces(const Problem& problem, const std::vector<Piece>& pieces, const Rational* lower, Watch& watch,
                        Lows* lows);

}  // namespace atomopt
