// Block-diagonalization of the coefficient matrices of a constraint, for the search only.
#pragma once

#include "model/enclosure/doubles/rounded.hpp"

namespace atomopt {

struct ConstraintBlock {
  /// H' G(x) H, for orthonormal columns H.
  RoundedMatrix<double> matrix;
  Rows columns;
};

/// The blocks with copies left out; none if the matrix does not split or is too small for that to pay.
std::vector<ConstraintBlock> split_constraint(const RoundedMatrix<double>& matrix);

}  // namespace atomopt
