// The attempts of the route that need no folder of their own, and what its thresholds measure.
#pragma once

#include <atomopt/problem.hpp>

#include "duals/cover/prover.hpp"
#include "model/expression/tape.hpp"
#include "model/problem/rational_problem.hpp"
#include "model/systems/response.hpp"
#include "provers/charting.hpp"
#include "provers/outcome.hpp"

namespace atomopt {

/// How the route proves and checks a part of a problem.
using Prove = Outcome (*)(const ExpressionProblem&, Request&);

/// Each piece of the objective is proven and checked on its own, and the best ones make the answer.
Outcome prove_by_pieces(const ExpressionProblem& problem, Prove prove, Request& request);

/// The problem is proven and checked on a window that holds a period.
Outcome prove_on_period(const ExpressionProblem& problem, const Period& period, Prove prove, Request& request);
/// For any objective. Nothing unless the constraints repeat, and no point of a period meets them.
std::optional<Outcome> prove_infeasible_on_period(const ExpressionProblem& problem, Prove prove, Request& request);
/// The problem without its span is proven and checked on a period, whose points are then repeated along the span.
/// Nothing unless it has a span, and the rest repeats many times there.
std::optional<Outcome> prove_on_span(const ExpressionProblem& problem, const ScalarProblem& scalar, Prove prove,
                                     Request& request);
/// Looks for a phase of the waves at which the minimand falls without bound, as that of x sin(x) does.
std::optional<Outcome> prove_by_phases(const ScalarProblem& problem, const Ray& ray, Watch& watch);

/// The problem must have a band_of. Throws Stopped where doubles do not suffice.
Outcome prove_by_storage(const ExpressionProblem& problem, Request& request);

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
/// Whether the gain of the model is within the limits of a formula.
bool has_formula(const StateSpace& system);
bool has_wave_sum(const Tape& tape);
bool has_long_polynomial(const Tape& tape);

}  // namespace atomopt
