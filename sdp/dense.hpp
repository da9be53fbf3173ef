// The dense algebra of the solver: BLAS and LAPACK for doubles, and sums of columns for longer numbers.
// A factor is the lower triangle of its matrix. The loops poll the watch in scope.
#pragma once

#include <Eigen/Core>

#include "model/support/watch.hpp"

namespace atomopt {

template <class Scalar>
using DenseMatrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
template <class Scalar>
using DenseVector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

template <class Scalar>
double rounded(const Scalar& value) {
  return static_cast<double>(value);
}

/// target += factor * source
template <class Scalar>
void add_multiple(Scalar* target, const Scalar* source, const Scalar& factor, Eigen::Index size) {
  for (Eigen::Index i = 0; i < size; ++i) target[i] += source[i] * factor;
}

Eigen::MatrixXd product(const Eigen::MatrixXd& left, const Eigen::MatrixXd& right);
/// Cholesky's method. False if the matrix is not positive definite.
bool factor_in_place(Eigen::MatrixXd& matrix);
/// The inverse of the matrix that has this factor.
Eigen::MatrixXd inverse_by_factor(const Eigen::MatrixXd& lower);

template <class Scalar>
DenseMatrix<Scalar> product(const DenseMatrix<Scalar>& left, const DenseMatrix<Scalar>& right) {
  DenseMatrix<Scalar> result = DenseMatrix<Scalar>::Zero(left.rows(), right.cols());
  for (Eigen::Index j = 0; j < right.cols(); ++j) {
    Watch::poll_in_scope();
    for (Eigen::Index k = 0; k < right.rows(); ++k) {
      if (right(k, j) != 0) add_multiple(&result(0, j), &left(0, k), right(k, j), left.rows());
    }
  }
  return result;
}

template <class Scalar>
bool factor_in_place(DenseMatrix<Scalar>& matrix) {
  const Eigen::Index size = matrix.rows();
  for (Eigen::Index j = 0; j < size; ++j) {
    Watch::poll_in_scope();
    for (Eigen::Index k = 0; k < j; ++k) {
      if (matrix(j, k) != 0) add_multiple(&matrix(j, j), &matrix(j, k), Scalar(-matrix(j, k)), size - j);
    }
    if (!(matrix(j, j) > 0)) return false;
    const Scalar scale = 1 / sqrt(matrix(j, j));
    matrix.col(j).tail(size - j) *= scale;
  }
  return true;
}

/// right = lower^-1 right
inline void divide_by_factor(const Eigen::MatrixXd& lower, Eigen::MatrixXd& right) {
  lower.triangularView<Eigen::Lower>().solveInPlace(right);
}

template <class Scalar>
void divide_by_factor(const DenseMatrix<Scalar>& lower, DenseMatrix<Scalar>& right) {
  const Eigen::Index size = lower.rows();
  const DenseVector<Scalar> reciprocals = lower.diagonal().cwiseInverse();
  for (Eigen::Index j = 0; j < right.cols(); ++j) {
    Watch::poll_in_scope();
    for (Eigen::Index k = 0; k < size; ++k) {
      if (right(k, j) == 0) continue;
      right(k, j) *= reciprocals(k);
      add_multiple(&right(k, j) + 1, &lower(k, k) + 1, Scalar(-right(k, j)), size - k - 1);
    }
  }
}

template <class Scalar>
DenseMatrix<Scalar> inverse_by_factor(const DenseMatrix<Scalar>& lower) {
  DenseMatrix<Scalar> half = DenseMatrix<Scalar>::Identity(lower.rows(), lower.cols());
  divide_by_factor(lower, half);
  return product(DenseMatrix<Scalar>(half.transpose()), half);
}

/// Solves a system whose matrix has this factor.
template <class Scalar>
DenseVector<Scalar> solve_by_factor(const DenseMatrix<Scalar>& lower, DenseVector<Scalar> right) {
  lower.template triangularView<Eigen::Lower>().solveInPlace(right);
  lower.transpose().template triangularView<Eigen::Upper>().solveInPlace(right);
  return right;
}

}  // namespace atomopt
