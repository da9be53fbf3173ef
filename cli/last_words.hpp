// What a command prints if its work does not stop in time.
#pragma once

#include <atomopt/atomopt.hpp>

#include "cli/terminal.hpp"

namespace atomopt::cli {

/// Each marks the result as stopped. The arguments must outlive the words.
Terminal::LastWords last_words(const Arguments& arguments, Solution so_far);
Terminal::LastWords last_words(const Arguments& arguments, Certification so_far);
Terminal::LastWords last_words(const Arguments& arguments, FeasibleSet so_far);
Terminal::LastWords last_words(const Arguments& arguments, Extrema so_far);
Terminal::LastWords last_words(const Arguments& arguments, Roots so_far);
Terminal::LastWords last_words(const Arguments& arguments, DesignProblem problem, Design so_far);
Terminal::LastWords last_words(const Arguments& arguments, AtomsResult so_far);
Terminal::LastWords last_words(const Arguments& arguments, DualResult so_far);
Terminal::LastWords last_words(const Arguments& arguments, SdpSolution so_far);
Terminal::LastWords last_words(const Arguments& arguments, const std::vector<std::string>& variables,
                               BoundResult so_far);

}  // namespace atomopt::cli
