// Which sweeps to run, in which order. The exact stage is complete, so these rules decide only who does the work.
#pragma once

#include "check/signs.hpp"
#include "duals/cover/sweep.hpp"

namespace atomopt {

/// Whether the terms of a polynomial stay well inside the range of doubles for |x| up to `reach`.
bool fits_doubles(const Polynomial& polynomial, const Rational& reach);

/// Sweeps in Chebyshev series on the open regions themselves, where the problem as it was given cancels too much.
/// Asked for doubles, it takes long doubles in a frame that needs their range.
void sweep_in_frames(const SweepTask& task, long bits, Findings& findings);

/// Closes nearly all of [-1, 1] for a long Chebyshev series, in the time of a Fourier transform.
/// Does nothing where that would not pay. The window must be the one open region. What it leaves open has floors.
void screen_on_grid(const SweepTask& task, Findings& findings);

/// Sweeps until nothing is open or exact signs would be cheaper. Returns the last precision in bits.
long run_sweeps(const SweepTask& task, SignChecker& signs, Findings& findings);

}  // namespace atomopt
