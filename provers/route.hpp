// Chooses the method for each question about a problem in one variable.
#pragma once

#include <atomopt/many.hpp>

#include "provers/charting.hpp"
#include "provers/outcome.hpp"

namespace atomopt {

/// The proof has passed the checker. Throws Stopped, Rejected or another InputError where there is none.
Outcome prove(const Problem& problem, Request& request);
Outcome prove(const ExpressionProblem& problem, Request& request);

/// The attempts that can take the problem, in their order. Each may be a request's `first`.
std::vector<std::string_view> routes_taking(const ExpressionProblem& problem, Watch& watch);

/// The checker has made the chart. A point at which the objective is undefined is not feasible.
ChartFindings find_chart(const ExpressionProblem& problem, const ChartRequest& asked, Watch& watch);
/// Of the whole line, or of one period if the problem repeats.
ChartFindings find_whole_chart(const ExpressionProblem& problem, Topic topic, Watch& watch);
/// Some of its ends may be estimates. Throws Stopped if more is in doubt.
std::vector<FeasiblePart> find_feasible_set(const ExpressionProblem& problem, Watch& watch);
/// With slopes, and true at least between these ends. The objective must have no pieces, eigenvalue or norm.
Profile profile_between(const ExpressionProblem& problem, const Rational& from, const Rational& to, Watch& watch);

/// The polynomial with these coefficients, if doubles alone prove and check its minimum.
struct QuickRow {
  std::optional<RowSolution> solution = {};
  /// The bounds of a proof that was rejected, with which any other answer must agree.
  std::optional<Claim> rejected = {};
};
QuickRow prove_row_quickly(std::span<const double> ascending, double from, double to);

}  // namespace atomopt
