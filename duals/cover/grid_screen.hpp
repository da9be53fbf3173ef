// Closes nearly all of [-1, 1] for a long Chebyshev series, in the time of a Fourier transform.
#pragma once

#include "duals/cover/sweep.hpp"

namespace atomopt {

/// Does nothing where that would not pay. The window must be the one open region. What it leaves open has floors.
void screen_on_grid(const SweepTask& task, Findings& findings);

}  // namespace atomopt
