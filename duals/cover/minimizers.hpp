// From the candidates of all stages to the list that the user gets.
#pragma once

#include "check/signs.hpp"
#include "duals/cover/findings.hpp"

namespace atomopt {

/// The candidates that may be global, ascending. Each minimizer is there once, with a position that tells it from its
/// neighbours, and exactly if it is a short rational. Feasible points and limit points are both kept only if they tie.
/// `tolerance` is the relative width to which the candidates' values are enclosed.
std::vector<Candidate> select_minimizers(const Problem& problem, const std::vector<Candidate>& candidates,
                                         const Rational& ceiling, const Rational& tolerance, SignChecker& signs,
                                         Watch& watch);

/// For a minimizer of a problem in the t of the frame.
void move_to_x(Candidate& minimizer, const Problem& problem, const Frame& frame, Watch& watch);

}  // namespace atomopt
