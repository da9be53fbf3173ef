// What a problem is at single points, so that a caller can hold it against the object that it was made from.
#pragma once

#include <atomopt/problem.hpp>

#include "model/support/watch.hpp"

namespace atomopt {

struct Probe {
  /// Nothing where that is not decided. The objective need not be defined.
  std::optional<bool> meets_constraints;
  /// Of the objective, which has no eigenvalue or norm. NaN where it is undefined, and nothing where that is not
  /// decided or the digits cannot be had.
  std::optional<double> value;
};

std::vector<Probe> probe(const ExpressionProblem& problem, const std::vector<double>& points, Watch& watch);

/// Some points between the ends, which may be infinite, around which the objective or a constraint is undefined.
std::vector<double> undefined_places(const ExpressionProblem& problem, double from, double to, Watch& watch);

}  // namespace atomopt
