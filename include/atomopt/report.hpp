// Each result as the report for people that the program prints. The wording is not part of the interface.
#pragma once

#include <atomopt/bound.hpp>
#include <atomopt/lists.hpp>
#include <atomopt/relaxation.hpp>
#include <atomopt/solve.hpp>

namespace atomopt {

std::string report(const Problem& problem, const Solution& result);
std::string report(const ExpressionProblem& problem, const Solution& result);
std::string report(const CheckResult& result);
std::string report(const Problem& problem, const Rational& candidate, const Certification& result);
std::string report(const ExpressionProblem& problem, const Rational& candidate, const Certification& result);
std::string report(const Problem& problem, const FeasibleSet& result);
std::string report(const ExpressionProblem& problem, const FeasibleSet& result);
std::string report(const ExpressionProblem& problem, const Extrema& result);
std::string report(const ExpressionProblem& problem, const Roots& result);
std::string report(const Problem& problem, const AtomsResult& result);
std::string report(const MultivariateProblem& problem, const MultivariateAtomsResult& result);
/// `digits` is that of the options, here and below.
std::string report(const Problem& problem, const DualResult& result, int digits = DualOptions().digits);
std::string report(const Problem& problem, const std::vector<DualResult>& scan);
std::string report(const MultivariateProblem& problem, const BoundResult& result);
std::string report(const ExportedRelaxation& result);
std::string report(const SemidefiniteProgram& program, const SdpSolution& result, int digits = SdpOptions().digits);
std::string report(const Reduction& result);

}  // namespace atomopt
