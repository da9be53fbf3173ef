// The poles and holes of a constraint that a grid would miss, such as that of a relative error at a root.
#pragma once

#include "model/expression/affine_forms.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// Fractions between the two at which a divisor vanishes. It looks for a limited time, and may miss some.
std::vector<Rational> short_poles(const AffineForms& forms, const Rational& from, const Rational& to, Watch& watch);

}  // namespace atomopt
