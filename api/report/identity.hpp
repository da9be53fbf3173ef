// An identity in weighted squares, for people.
#pragma once

#include "check/proof.hpp"

namespace atomopt {

/// One square to a line.
std::string identity_text(const Problem& problem, const std::vector<WeightedSquare>& squares, const Rational* lower);

}  // namespace atomopt
