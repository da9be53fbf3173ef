// Settles the easy case of a row of solve_many in doubles alone: one simple minimizer, clear of all other values.
#pragma once

#include <optional>

#include "check/row_proof.hpp"

namespace atomopt {

/// Nothing in any other case. The witness is the minimizer, to 1e-10 relative. The proof is not yet checked.
std::optional<RowProof> prove_row(std::span<const double> ascending, double from, double to, double tolerance);

}  // namespace atomopt
