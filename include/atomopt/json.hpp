// Each result as the object that the program prints with --json.
#pragma once

#include <atomopt/bound.hpp>
#include <atomopt/lists.hpp>
#include <atomopt/relaxation.hpp>
#include <atomopt/solve.hpp>

namespace atomopt {

std::string to_json(const CheckResult& result);
std::string to_json(const Certification& result);
std::string to_json(const FeasibleSet& result);
std::string to_json(const Extrema& result);
std::string to_json(const Roots& result);
/// `trace` is that of the options.
std::string to_json(const AtomsResult& result, bool trace = false);
std::string to_json(const MultivariateProblem& problem, const MultivariateAtomsResult& result, bool trace = false);
/// `digits` is that of the options, here and below.
std::string to_json(const DualResult& result, int digits = DualOptions().digits);
std::string to_json(const std::vector<DualResult>& scan, int digits = DualOptions().digits);
std::string to_json(const MultivariateProblem& problem, const BoundResult& result);
std::string to_json(const ExportedRelaxation& result);
std::string to_json(const SdpSolution& result, int digits = SdpOptions().digits);
std::string to_json(const Reduction& result);

}  // namespace atomopt
