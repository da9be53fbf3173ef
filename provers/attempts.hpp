// The attempts of the route that need no folder of their own, and what its thresholds measure.
#pragma once

#include <atomopt/problem.hpp>

#include "duals/cover/prover.hpp"
#include "model/expression/tape.hpp"
#include "model/problem/rational_problem.hpp"
#include "provers/charting.hpp"
#include "provers/outcome.hpp"

namespace atomopt {

/// Each piece of the objective is proven and checked on its own, and the best ones make the answer.
Outcome prove_by_pieces(const ExpressionProblem& problem, Outcome (*prove)(const ExpressionProblem&, Request&),
                        Request& request);

/// By the cover of duals/cover.
std::optional<Outcome> prove_by_cover(const Problem& problem, Stages stages, AtomSearch& primal, Request& request);

/// Each searches, and has the checker make the chart. The problem must be a charted_problem, or a form of one.
ChartFindings chart_by_pieces(const ExpressionProblem& problem, FindChart find_chart, const ChartRequest& asked,
                              Watch& watch);
ChartFindings chart_in_balls(const ScalarProblem& problem, const ChartRequest& asked, Watch& watch);
ChartFindings chart_by_signs(const Problem& problem, const ChartRequest& asked, Watch& watch);
ChartFindings chart_by_signs(const RationalProblem& problem, const ChartRequest& asked, Watch& watch);

/// Whether it has long powers, products or sparse terms, and nothing that enclosures handle badly.
bool has_only_structured_powers(const Problem& problem);
/// Whether it was written as a constant times even powers, so that it is least at its roots if it has any.
bool is_written_as_square(const Polynomial& polynomial);
/// A bound on the degrees of all fractions.
double fraction_degree(const Tape& tape);
bool has_wave_sum(const Tape& tape);
bool has_long_polynomial(const Tape& tape);

}  // namespace atomopt
