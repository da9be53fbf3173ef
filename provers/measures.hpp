// What the thresholds of the route measure.
#pragma once

#include <atomopt/problem.hpp>

#include "model/expression/tape.hpp"

namespace atomopt {

/// Whether it has long powers, products or sparse terms, and nothing that enclosures handle badly.
bool has_only_structured_powers(const Problem& problem);
/// Whether it was written as a constant times even powers, so that it is least at its roots if it has any.
bool is_written_as_square(const Polynomial& polynomial);
/// A bound on the degrees of all fractions.
double fraction_degree(const Tape& tape);
bool has_wave_sum(const Tape& tape);

}  // namespace atomopt
