// Data matrices as sums of terms of rank one, which makes the Schur complement cheap.
#pragma once

#include <atomopt/numbers.hpp>

namespace atomopt {

/// F_k in block b is the sum over the nodes u of transform[k - 1][u] * factor[b][u] * p p', where p = basis[u].
struct NodalForm {
  Rows transform;
  Rows factor;
  Rows basis;
};

}  // namespace atomopt
