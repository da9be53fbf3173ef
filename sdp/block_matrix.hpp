// Block diagonal matrices: dense blocks, and one diagonal for all the blocks of size 1.
#pragma once

#include <optional>
#include <vector>

#include "model/numbers/numbers.hpp"
#include "sdp/dense.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {

template <class Scalar>
struct BlockMatrix {
  /// this += factor * other
  BlockMatrix& add(const Scalar& factor, const BlockMatrix& other) {
    for (int b = 0; b < count(dense); ++b) dense[b] += other.dense[b] * factor;
    diagonal += other.diagonal * factor;
    return *this;
  }

  BlockMatrix& scale(const Scalar& factor) {
    for (DenseMatrix<Scalar>& block : dense) block *= factor;
    diagonal *= factor;
    return *this;
  }

  BlockMatrix& symmetrize() {
    for (DenseMatrix<Scalar>& block : dense) {
      for (Eigen::Index j = 0; j < block.cols(); ++j) {
        for (Eigen::Index i = 0; i < j; ++i) block(i, j) = block(j, i) = (block(i, j) + block(j, i)) * 0.5;
      }
    }
    return *this;
  }

  Scalar dot(const BlockMatrix& other) const {
    Scalar sum = diagonal.dot(other.diagonal);
    for (int b = 0; b < count(dense); ++b) sum += dense[b].cwiseProduct(other.dense[b]).sum();
    return sum;
  }

  BlockMatrix operator*(const BlockMatrix& other) const {
    BlockMatrix result{std::vector<DenseMatrix<Scalar>>(dense.size()), diagonal.cwiseProduct(other.diagonal)};
    for (int b = 0; b < count(dense); ++b) result.dense[b] = product(dense[b], other.dense[b]);
    return result;
  }

  /// The Cholesky factor, or the diagonal itself. Nothing if the matrix is not positive definite.
  std::optional<BlockMatrix> factor() const {
    BlockMatrix lower = *this;
    for (DenseMatrix<Scalar>& block : lower.dense) {
      if (!factor_in_place(block)) return std::nullopt;
    }
    if (diagonal.size() > 0 && !(diagonal.minCoeff() > 0)) return std::nullopt;
    return lower;
  }

  /// For a result of factor(): the inverse of the matrix that it came from.
  BlockMatrix inverse_from_factor() const {
    BlockMatrix inverse{{}, diagonal.cwiseInverse()};
    for (const DenseMatrix<Scalar>& lower : dense) inverse.dense.push_back(inverse_by_factor(lower));
    return inverse;
  }

  /// For a result of factor(): about the longest step along `direction` that stays semidefinite, up to 100.
  double longest_step(const BlockMatrix& direction) const {
    double least = -0.01;
    if (diagonal.size() > 0) least = std::min(least, rounded(direction.diagonal.cwiseQuotient(diagonal).minCoeff()));
    for (int b = 0; b < count(dense); ++b) {
      if constexpr (std::same_as<Scalar, double>) {
        if (dense[b].rows() > 24) {
          least = std::min(least, least_relative_eigenvalue(dense[b], direction.dense[b]));
          continue;
        }
      }
      DenseMatrix<Scalar> relative = direction.dense[b];
      divide_by_factor(dense[b], relative);
      relative.transposeInPlace();
      divide_by_factor(dense[b], relative);
      least = least_eigenvalue_below(relative.unaryExpr([](const Scalar& value) { return rounded(value); }), least);
    }
    return -1 / least;
  }

  template <class Other>
  BlockMatrix<Other> cast() const {
    BlockMatrix<Other> result{{}, diagonal.template cast<Other>()};
    for (const DenseMatrix<Scalar>& block : dense) result.dense.emplace_back(block.template cast<Other>());
    return result;
  }

  std::vector<DenseMatrix<Scalar>> dense;
  DenseVector<Scalar> diagonal;
};

}  // namespace atomopt
