// A cover in doubles alone, for coefficients and an interval that are doubles.
#pragma once

#include "model/enclosure/doubles/taylor_model.hpp"

namespace atomopt {

/// lower <= min f <= upper on the interval, where f(witness) <= upper.
struct RowProof {
  struct Piece {
    double from = 0;
    double center = 0;
    double to = 0;
  };

  double lower = 0;
  double upper = 0;
  double witness = 0;
  /// Ascending, and each starts where the last one ends.
  std::vector<Piece> pieces = {};
};

bool is_row_proof(const RowProof& proof, std::span<const double> ascending, double from, double to);

}  // namespace atomopt
