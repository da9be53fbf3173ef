// The moments that a relaxation in several variables ends at, in the variables u of VariableFrames.
#pragma once

#include <Eigen/Core>
#include <atomopt/polynomial.hpp>

namespace atomopt {

struct MomentMatrix {
  bool empty() const { return basis.empty(); }

  /// By degree. It starts with 1 and all the variables.
  std::vector<Monomial> basis = {};
  /// The moment of the product of two monomials.
  Eigen::MatrixXd values = {};
};

}  // namespace atomopt
