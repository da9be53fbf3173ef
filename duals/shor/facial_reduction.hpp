// Blocks that cannot be definite have a common kernel, and no rounded solution is semidefinite until it is taken out.
#pragma once

#include "duals/shor/affine_blocks.hpp"

namespace atomopt {

/// Finds kernel vectors with this many digits, rounds them to short fractions and imposes them, until the blocks have
/// an interior. False if there are none, or if they fail. A wrong vector can only weaken a bound.
bool reduce_to_face(AffineBlocks& blocks, int digits, Watch& watch);

}  // namespace atomopt
