// The transfer functions and the stability of a state-space model.
#pragma once

#include <atomopt/control.hpp>
#include <atomopt/problem.hpp>

namespace atomopt {

/// numerators[i][j] / denominator leads from input j to output i. Nothing is cancelled.
struct TransferMatrix {
  std::vector<std::vector<Polynomial>> numerators;
  /// det(s I - A).
  Polynomial denominator;
};

/// C (s I - A)^-1 B + D, exactly. A may be empty, and has at most 200 rows.
TransferMatrix transfer_matrix(const Rows& a, const Rows& b, const Rows& c, const Rows& d);

/// For the text of a peak gain, max norm(C*inv(s*eye(n) - A)*B + D): whether every eigenvalue of A is stable, so that
/// the peak is the H-infinity norm. Both answers are proven. There is none for any other problem, after a stop, or if
/// an eigenvalue is too near the axis for doubles.
std::optional<bool> has_stable_model(const ExpressionProblem& problem, const Control& control = {});

}  // namespace atomopt
