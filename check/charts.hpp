// Verifies a proof of lists.
#pragma once

#include "check/chart.hpp"
#include "check/proof.hpp"

namespace atomopt {

/// The minimization that a chart is about: the sense plays no part, and for feasibility only the objective's domain.
/// An eigenvalue or a norm has no other chart, and is then bad input.
ExpressionProblem charted_problem(const ExpressionProblem& problem, Topic topic);
/// What the pieces show.
Chart chart_of(const ExpressionProblem& problem, Topic topic, const std::vector<ChartPart>& parts, Watch& watch);
void verify(const ExpressionProblem& problem, const ChartProof& proof, Watch& watch);

}  // namespace atomopt
