#include "duals/storage/doubles.hpp"

#include "model/support/watch.hpp"

namespace atomopt {

Eigen::MatrixXd in_doubles(const BallMatrix& matrix) {
  return Eigen::Map<const Eigen::MatrixXd>(matrix.midpoints().data(), matrix.rows(), matrix.columns());
}

Eigen::MatrixXd stacked(const Eigen::MatrixXd& top, const Eigen::MatrixXd& bottom) {
  Eigen::MatrixXd both(top.rows() + bottom.rows(), top.cols());
  both.topRows(top.rows()) = top;
  both.bottomRows(bottom.rows()) = bottom;
  return both;
}

BinaryMatrix zeros_on_grid(Eigen::Index rows, Eigen::Index columns, double step) {
  if (rows == 0) return {0, static_cast<int>(columns)};
  if (!std::isnormal(step)) give_up_in_doubles();
  return {static_cast<int>(rows), static_cast<int>(columns), std::ilogb(step), std::vector<Integer>(rows * columns)};
}

void add_on_grid(BinaryMatrix& sum, Eigen::MatrixXd& change) {
  const double step = std::ldexp(1.0, static_cast<int>(sum.exponent));
  change = (change / step).array().round();
  if (!change.allFinite()) give_up_in_doubles();
  Integer whole;
  for (int i = 0; i < sum.rows; ++i) {
    for (int j = 0; j < sum.columns; ++j) {
      mpz_set_d(whole.backend().data(), change(i, j));
      sum.entries[i * sum.columns + j] += whole;
    }
  }
  change *= step;
}

BinaryMatrix as_binary(Eigen::MatrixXd matrix, int bits) {
  const double largest = matrix.size() == 0 ? 0 : matrix.cwiseAbs().maxCoeff();
  BinaryMatrix sum = zeros_on_grid(matrix.rows(), matrix.cols(), largest == 0 ? 1 : std::ldexp(largest, -bits));
  add_on_grid(sum, matrix);
  return sum;
}

void give_up_in_doubles() { throw Stopped{StopReason::stalled, "the model is too ill-conditioned for doubles"}; }

}  // namespace atomopt
