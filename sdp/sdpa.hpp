// Limits and validation of semidefinite programs.
#pragma once

#include <atomopt/sdp.hpp>

namespace atomopt {

/// The Schur complement and each dense block are held in full.
inline constexpr int most_sdp_variables = 20'000;
inline constexpr double most_sdp_entries = 5e7;

/// The numbers that one matrix with these blocks holds.
double dense_entries(const std::vector<int>& block_sizes);

/// Throws InputError if an entry lies outside its block or the program is past a limit.
void validate(const SemidefiniteProgram& program);

}  // namespace atomopt
