// A problem's coefficients in floating point.
#pragma once

#include <atomopt/problem.hpp>
#include <span>

#include "model/numbers/real.hpp"
#include "model/polynomial/algebra.hpp"

namespace atomopt {

template <class Real>
struct Series {
  Basis basis = Basis::monomial;
  std::span<const Real> coefficients;
};

/// All entries in one basis and padded to one length. Each coefficient is within 6 unit roundoffs.
template <class Real>
class RoundedMatrix {
 public:
  explicit RoundedMatrix(const Polynomial& scalar)
      : basis_(scalar.basis()), length_(std::max(scalar.degree(), 0) + 1), values_(length_) {
    round_coefficients<Real>(scalar, values_);
  }

  explicit RoundedMatrix(const PolynomialMatrix& matrix)
      : size_(matrix.size()), length_(std::max(matrix.degree(), 0) + 1), values_(start(size_, 0)) {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) basis_ = std::max(basis_, matrix(i, j).basis());
    }
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) {
        round_coefficients<Real>(matrix(i, j).in_basis(basis_), std::span(values_).subspan(start(i, j), length_));
      }
    }
  }

  /// From the coefficients of the lower triangle, row by row.
  RoundedMatrix(Basis basis, int size, int length, std::vector<Real> values)
      : basis_(basis), size_(size), length_(length), values_(std::move(values)) {}

  int size() const { return size_; }
  int length() const { return length_; }
  Basis basis() const { return basis_; }
  Series<Real> entry(int row = 0, int column = 0) const {
    return {basis_, std::span(values_).subspan(start(std::max(row, column), std::min(row, column)), length_)};
  }

 private:
  std::size_t start(std::size_t row, std::size_t column) const { return (row * (row + 1) / 2 + column) * length_; }

  Basis basis_ = Basis::monomial;
  int size_ = 1;
  int length_;
  std::vector<Real> values_;
};

template <class Real>
struct RoundedProblem {
  explicit RoundedProblem(const Problem& problem) : objective(problem.minimand()) {
    constraints.reserve(problem.constraints().size());
    for (const Constraint& constraint : problem.constraints()) constraints.emplace_back(constraint.matrix);
  }

  RoundedMatrix<Real> objective;
  std::vector<RoundedMatrix<Real>> constraints;
};

}  // namespace atomopt
