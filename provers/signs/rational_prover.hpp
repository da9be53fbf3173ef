// Decides a rational problem in exact arithmetic.
#pragma once

#include "duals/cover/profile.hpp"
#include "model/problem/rational_problem.hpp"

namespace atomopt {

ExpressionOutcome prove_rational(const RationalProblem& problem, const Rational& tolerance, Watch& watch);

}  // namespace atomopt
