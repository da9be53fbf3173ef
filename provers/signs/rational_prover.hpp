// Decides a rational problem in exact arithmetic.
#pragma once

#include "model/problem/rational_problem.hpp"
#include "provers/outcome.hpp"

namespace atomopt {

Outcome prove_rational(const RationalProblem& problem, const Rational& tolerance, Watch& watch);

}  // namespace atomopt
