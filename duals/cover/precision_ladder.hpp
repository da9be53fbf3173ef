// Which sweeps to run, in which order. The exact stage is complete, so these rules decide only who does the work.
#pragma once

#include "check/signs.hpp"
#include "duals/cover/sweep.hpp"

namespace atomopt {

/// Sweeps until nothing is open or exact signs would be cheaper. Returns the last precision in bits.
long run_sweeps(const SweepTask& task, SignChecker& signs, Findings& findings);

}  // namespace atomopt
