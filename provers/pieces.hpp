// A piecewise objective: each piece is proven and checked on its own, and the best ones make the answer.
#pragma once

#include "provers/outcome.hpp"

namespace atomopt {

Outcome prove_by_pieces(const ExpressionProblem& problem, Outcome (*prove)(const ExpressionProblem&, Request&),
                        Request& request);

}  // namespace atomopt
