// Eigenvalues in doubles, compiled once.
#pragma once

#include <Eigen/Core>
#include <atomopt/numbers.hpp>

namespace atomopt {

/// Eigenvalues in ascending order, and eigenvectors as columns.
struct Spectrum {
  Eigen::VectorXd values;
  Eigen::MatrixXd vectors;
};

/// These read the lower triangle.
Spectrum spectrum(const Eigen::MatrixXd& matrix);
Eigen::VectorXd eigenvalues(const Eigen::MatrixXd& matrix);

/// The least eigenvalue to three digits, rounded down, if it is below the negative `ceiling`; else the ceiling.
double least_eigenvalue_below(const Eigen::MatrixXd& matrix, double ceiling);
/// The least eigenvalue of L^-1 D L^-T, from Lanczos steps, so it may be a little too high.
double least_relative_eigenvalue(const Eigen::MatrixXd& lower, const Eigen::MatrixXd& direction);

/// The orthogonal matrix nearest to a square one of full rank.
Eigen::MatrixXd nearest_orthogonal(const Eigen::MatrixXd& matrix);

/// Short rows are padded with zeros.
Eigen::MatrixXd to_matrix(const Rows& rows);
Rows to_rows(const Eigen::MatrixXd& matrix);

}  // namespace atomopt
