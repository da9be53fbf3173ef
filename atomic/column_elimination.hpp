// Picks rows that lie far apart, as Leja points do.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "model/numbers/numbers.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// Elimination by columns: rows * change has a unit triangle in the pivot rows. A column that would need a tiny pivot
/// only loses what the others explain, and waits for an elimination on fresh digits.
struct ColumnElimination {
  ColumnElimination(const Eigen::MatrixXd& rows, double least_relative_pivot)
      : change(Eigen::MatrixXd::Identity(rows.cols(), rows.cols())),
        triangle(Eigen::MatrixXd::Zero(rows.cols(), rows.cols())) {
    Eigen::MatrixXd reduced(rows.rows(), rows.cols());
    Eigen::MatrixXd combinations(rows.cols(), rows.cols());
    for (int k = 0; k < rows.cols(); ++k) {
      Watch::poll_in_scope();
      const int done = count(pivots);
      Eigen::VectorXd shares(done);
      for (int j = 0; j < done; ++j) shares(j) = rows(pivots[j], k) - triangle.row(j).head(j).dot(shares.head(j));
      const Eigen::VectorXd rest = rows.col(k) - reduced.leftCols(done) * shares;
      change.col(k) -= combinations.leftCols(done) * shares;
      int pivot = 0;
      if (rest.cwiseAbs().maxCoeff(&pivot) < least_relative_pivot * change.col(k).lpNorm<Eigen::Infinity>()) continue;
      reduced.col(done) = rest / rest(pivot);
      combinations.col(done) = change.col(k) /= rest(pivot);
      triangle.row(done).head(done + 1) = reduced.row(pivot).head(done + 1);
      pivots.push_back(pivot);
    }
  }

  Eigen::MatrixXd change;
  Eigen::MatrixXd triangle;
  std::vector<int> pivots;
};

}  // namespace atomopt
