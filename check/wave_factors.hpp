// Ratios of waves as ratios of polynomials in t = tan(angle / 2), so that repeated and common roots show.
#pragma once

#include "model/problem/scalar_problem.hpp"

namespace atomopt {

/// Writes each ratio of waves in lowest terms, as a product of powers of irreducible forms in the sine and the cosine
/// of half the angle. Each of those changes sign at its roots, so 1 / (3 cos x + 4 sin x + 5) gets a pole that cases
/// can show. Values and domains stay as they are.
///
/// Nothing if the waves have no common angle, are too many, or have no root twice that exact series would miss.
std::optional<ScalarProblem> with_waves_factored(const ScalarProblem& problem, Watch& watch);
/// Throws Rejected if there is none.
ScalarProblem required_factored(const ScalarProblem& problem, Watch& watch);

}  // namespace atomopt
