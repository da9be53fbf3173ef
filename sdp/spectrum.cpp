#include "sdp/spectrum.hpp"

#include <Eigen/Eigenvalues>

#include "model/numbers/numbers.hpp"

namespace atomopt {

Spectrum spectrum(const Eigen::MatrixXd& matrix) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

Eigen::VectorXd eigenvalues(const Eigen::MatrixXd& matrix) {
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(matrix, Eigen::EigenvaluesOnly).eigenvalues();
}

double least_eigenvalue_below(const Eigen::MatrixXd& matrix, double ceiling) {
  // Bisection on the tridiagonal form, where a shifted matrix is definite exactly when its pivots are positive.
  const Eigen::Tridiagonalization<Eigen::MatrixXd> form(matrix);
  const Eigen::MatrixXd& packed = form.packedMatrix();
  const auto is_below_all = [&](double shift) {
    double pivot = packed(0, 0) - shift;
    for (Eigen::Index k = 1; k < packed.rows() && pivot > 0; ++k)
      pivot = packed(k, k) - shift - packed(k, k - 1) * packed(k, k - 1) / pivot;
    return pivot > 0;
  };
  if (is_below_all(ceiling)) return ceiling;
  double floor = 1.01 * std::min(ceiling, -matrix.norm());
  while (std::isfinite(floor) && floor < 1.001 * ceiling) {
    const double middle = -std::sqrt(-floor) * std::sqrt(-ceiling);
    (is_below_all(middle) ? floor : ceiling) = middle;
  }
  return floor;
}

double least_relative_eigenvalue(const Eigen::MatrixXd& lower, const Eigen::MatrixXd& direction) {
  const Eigen::Index size = lower.rows();
  const Eigen::Index most_steps = std::min<Eigen::Index>(size, 20);
  Eigen::MatrixXd basis(size, most_steps);
  Eigen::VectorXd diagonal(most_steps);
  Eigen::VectorXd beside(most_steps);
  Eigen::VectorXd next =
      Eigen::VectorXd::NullaryExpr(size, [](Eigen::Index i) { return std::sin(static_cast<double>(i * i + 1)); });
  Eigen::Index steps = 0;
  while (steps < most_steps) {
    basis.col(steps) = next.normalized();
    next = direction * lower.transpose().triangularView<Eigen::Upper>().solve(basis.col(steps));
    lower.triangularView<Eigen::Lower>().solveInPlace(next);
    diagonal(steps) = next.dot(basis.col(steps));
    const auto known = basis.leftCols(steps + 1);
    for (int pass = 0; pass < 2; ++pass) next -= known * (known.transpose() * next);
    beside(steps) = next.norm();
    ++steps;
    if (!(beside(steps - 1) > 1e-10 * std::abs(diagonal(steps - 1)))) break;
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  return solver.computeFromTridiagonal(diagonal.head(steps), beside.head(steps - 1), Eigen::EigenvaluesOnly)
      .eigenvalues()(0);
}

Eigen::MatrixXd nearest_orthogonal(const Eigen::MatrixXd& matrix) {
  const Spectrum gram = spectrum(matrix.transpose() * matrix);
  return matrix * gram.vectors * gram.values.cwiseSqrt().cwiseInverse().asDiagonal() * gram.vectors.transpose();
}

Eigen::MatrixXd to_matrix(const Rows& rows) {
  int columns = 0;
  for (const std::vector<double>& row : rows) columns = std::max(columns, count(row));
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(count(rows), columns);
  for (int i = 0; i < count(rows); ++i) {
    for (int j = 0; j < count(rows[i]); ++j) matrix(i, j) = rows[i][j];
  }
  return matrix;
}

Rows to_rows(const Eigen::MatrixXd& matrix) {
  Rows rows;
  for (const auto& row : matrix.rowwise()) rows.emplace_back(row.begin(), row.end());
  return rows;
}

}  // namespace atomopt
