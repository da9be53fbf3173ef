// Transfer functions of a model whose entries need not be doubles.
#pragma once

#include <atomopt/transfer.hpp>

#include "model/numbers/numbers.hpp"

namespace atomopt {

/// As transfer_matrix. It polls the watch in scope.
TransferMatrix exact_transfer_matrix(const RationalRows& a, const RationalRows& b, const RationalRows& c,
                                     const RationalRows& d);

}  // namespace atomopt
