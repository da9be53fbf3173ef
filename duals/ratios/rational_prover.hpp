// Decides a rational problem in exact arithmetic.
#pragma once

#include "duals/profile.hpp"
#include "model/expression/rational_problem.hpp"

namespace atomopt {

ExpressionOutcome prove_rational(const RationalProblem& problem, const Rational& tolerance, Watch& watch);

}  // namespace atomopt
