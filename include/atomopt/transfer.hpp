// From a state-space model to its transfer functions.
#pragma once

#include <atomopt/polynomial.hpp>

namespace atomopt {

/// numerators[i][j] / denominator leads from input j to output i. Nothing is cancelled.
struct TransferMatrix {
  std::vector<std::vector<Polynomial>> numerators;
  /// det(s I - A).
  Polynomial denominator;
};

/// C (s I - A)^-1 B + D, exactly. A may be empty, and has at most 200 rows.
TransferMatrix transfer_matrix(const Rows& a, const Rows& b, const Rows& c, const Rows& d);

}  // namespace atomopt
