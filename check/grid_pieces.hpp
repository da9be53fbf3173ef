// Verifies the pieces of a Chebyshev series that rest on its Fourier transform.
#pragma once

#include "check/proof.hpp"
#include "model/enclosure/doubles/double_waves.hpp"

namespace atomopt {

/// Of f(cos a). Half of its cells, and one more, reach from x = 1 down to -1.
WaveTable cosine_table(const Polynomial& polynomial);

void verify_grid_pieces(const Problem& problem, const std::vector<Piece>& pieces, const Rational* lower, Watch& watch);

}  // namespace atomopt
