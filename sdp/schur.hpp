// Real Schur forms, and the other dense algebra of state-space models, by LAPACK. Any matrix may be empty.
// Each call polls the watch in scope. It throws Stopped if an entry is not finite, or LAPACK gives up.
#pragma once

#include <Eigen/Core>
#include <vector>

namespace atomopt {

/// The matrix is vectors * form * vectors'. The form is upper triangular but for blocks of size 2 on its diagonal.
struct Schur {
  explicit Schur(Eigen::MatrixXd matrix, bool with_vectors = true);

  /// Moves the chosen eigenvalues to the front. Of a conjugate pair, one brings the other along. Returns their number.
  int bring_forward(std::vector<int> chosen);
  /// The symmetric X with M' X + X M = right.
  Eigen::MatrixXd solve_lyapunov(const Eigen::MatrixXd& right) const;

  Eigen::MatrixXd form;
  Eigen::MatrixXd vectors;
  Eigen::VectorXcd values;
};

/// matrix^-1 right
Eigen::MatrixXd divided_by(Eigen::MatrixXd matrix, Eigen::MatrixXd right);
/// A unit vector that the matrix stretches most.
Eigen::VectorXcd leading_input(const Eigen::MatrixXcd& matrix);

}  // namespace atomopt
