// Sweeps in Chebyshev series on the open regions themselves, where the problem as it was given cancels too much.
#pragma once

#include "duals/cover/sweep.hpp"

namespace atomopt {

/// Whether the terms of a polynomial stay well inside the range of doubles for |x| up to `reach`.
bool fits_doubles(const Polynomial& polynomial, const Rational& reach);

/// Like sweep. Asked for doubles, it takes long doubles in a frame that needs their range.
void sweep_in_frames(const SweepTask& task, long bits, Findings& findings);

}  // namespace atomopt
