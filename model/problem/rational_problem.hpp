// A problem whose roots, if it has any, can be taken out, which leaves arithmetic, abs and min.
#pragma once

#include "model/problem/scalar_problem.hpp"

namespace atomopt {

/// With phi(s) = s |s|^(index - 1), which rises, the minimand is offset + phi^-1(key).
struct RationalProblem {
  /// Nothing if the objective is not a constant plus one root, or a constraint has more than one root or any other
  /// function.
  static std::optional<RationalProblem> of(ScalarProblem problem);

  /// The key at which the minimand has this value.
  Rational key_for(const Rational& value) const;

  /// Its minimand is the key, and its constraints include the domains of the roots.
  ScalarProblem keyed;
  Rational offset;
  int index = 1;
};

}  // namespace atomopt
