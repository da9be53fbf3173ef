// The inside of a BallMatrix.
#pragma once

#include "model/enclosure/balls/arb.hpp"
#include "model/enclosure/balls/ball_matrix.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

using ArbMatrix = Owned<arb_mat_struct, arb_mat_clear>;

struct BallMatrix::Entries : ArbMatrix {
  Entries(int rows, int columns) : ArbMatrix(arb_mat_init, rows, columns) {}
  arb_ptr operator()(int row, int column) { return arb_mat_entry(static_cast<arb_mat_struct*>(*this), row, column); }
};

/// Calls set(entry, row, column) on a matrix of zeros.
template <class Set>
BallMatrix BallMatrix::made(int rows, int columns, Set set) {
  Watch::poll_in_scope();
  BallMatrix matrix(rows, columns);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) set((*matrix.entries_)(i, j), i, j);
  }
  return matrix;
}

}  // namespace atomopt
