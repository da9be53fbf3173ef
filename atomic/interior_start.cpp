#include "atomic/interior_start.hpp"

#include "atomic/column_elimination.hpp"
#include "sdp/dense.hpp"

namespace atomopt {
namespace {

using Eigen::ArrayXd;

constexpr int most_interior_steps = 80;
constexpr double share_of_the_way = 0.98;
/// The path is left once the gap is this share of the value, or of the first gap.
constexpr double near_gap = 1e-6;
constexpr double least_interior_gap = 1e-16;
constexpr double rough_gap = 1e-4;
/// Of the diagonal of the factor.
constexpr double most_factor_ratio = 1e3;
constexpr double least_weighted_pivot = 1e-12;

double longest_step(const ArrayXd& values, const ArrayXd& changes) {
  return std::min(1.0, share_of_the_way * (changes < 0).select(-values / changes, HUGE_VAL).minCoeff());
}

/// Mehrotra's method, from a start that need not be feasible.
class CentralPath {
 public:
  explicit CentralPath(const LinearProgram& program)
      : rows_(program.rows), cost_(program.cost), levels_(program.slacks) {
    const ArrayXd lengths = rows_.colwise().norm().transpose().array().max(1e-100);
    rows_ *= lengths.inverse().matrix().asDiagonal();
    levels_ = (rows_.colwise().norm().transpose().array() > 0).select(levels_ / lengths, 1);
    cost_.normalize();
    levels_ /= std::max(levels_.abs().mean(), 1e-300);
    slacks_ = levels_.max(0) + 1;
    weights_ = slacks_.inverse() / static_cast<double>(slacks_.size());
  }

  /// False once it is near the optimum, or can go no further.
  bool advance() {
    const double gap = (weights_ * slacks_).sum();
    if (!(gap > std::max(near_gap * std::abs(value_), least_interior_gap) && gap < 1 / least_interior_gap) || !factor())
      return false;
    const auto [plain_step, plain_slacks, plain_weights] = direction(-weights_ * slacks_);
    const double reached = ((slacks_ + longest_step(slacks_, plain_slacks) * plain_slacks) *
                            (weights_ + longest_step(weights_, plain_weights) * plain_weights))
                               .sum();
    const double target = std::pow(reached / gap, 3) * gap / static_cast<double>(slacks_.size());
    const auto [step, slacks, weights] = direction(target - weights_ * slacks_ - plain_weights * plain_slacks);
    if (!slacks.allFinite() || !weights.allFinite()) return false;
    const double length = longest_step(slacks_, slacks);
    value_ += length * cost_.dot(step);
    levels_ += length * (rows_.transpose() * step).array();
    slacks_ += length * slacks;
    weights_ += longest_step(weights_, weights) * weights;
    return true;
  }

  /// False where the program has no optimum.
  bool has_come_near() const {
    return (weights_ * slacks_).sum() < rough_gap && (levels_ - slacks_).abs().maxCoeff() < rough_gap;
  }
  Eigen::MatrixXd weighted_rows() const { return rows_ * (weights_ / slacks_).sqrt().matrix().asDiagonal(); }

 private:
  struct Direction {
    Eigen::VectorXd step;
    ArrayXd slacks;
    ArrayXd weights;
  };

  /// The coordinates follow the weights, since the normal equations square whatever contrast is left.
  bool factor() {
    const Eigen::MatrixXd weighted = weighted_rows();
    factor_ = product(weighted, weighted.transpose());
    if (!factor_in_place(factor_)) return false;
    if (factor_.diagonal().maxCoeff() < most_factor_ratio * factor_.diagonal().minCoeff()) return true;
    Eigen::MatrixXd change = Eigen::MatrixXd::Identity(factor_.rows(), factor_.rows());
    divide_by_factor(factor_, change);
    rows_ = product(change, rows_);
    cost_ = change * cost_;
    factor_.setIdentity();
    return true;
  }

  /// Newton's, for this change of the products of weights and slacks.
  Direction direction(const ArrayXd& products) const {
    const ArrayXd excess = levels_ - slacks_;
    const Eigen::VectorXd step = solve_by_factor<double>(
        factor_, rows_ * (weights_ + (products - weights_ * excess) / slacks_).matrix() - cost_);
    const ArrayXd slacks = (rows_.transpose() * step).array() + excess;
    return {step, slacks, (products - weights_ * slacks) / slacks_};
  }

  Eigen::MatrixXd rows_;
  Eigen::VectorXd cost_;
  /// At the point reached, and the positive numbers that are to become equal to them.
  ArrayXd levels_;
  ArrayXd slacks_;
  ArrayXd weights_;
  double value_ = 0;
  Eigen::MatrixXd factor_;
};

}  // namespace

std::optional<std::vector<int>> basis_from_interior(const LinearProgram& program) {
  CentralPath path(program);
  for (int steps = 0; steps < most_interior_steps && path.advance(); ++steps) Watch::poll_in_scope();
  if (!path.has_come_near()) return std::nullopt;
  const Eigen::MatrixXd rows = path.weighted_rows().rowwise().normalized().transpose();
  ColumnElimination elimination(rows, least_weighted_pivot);
  return count(elimination.pivots) == rows.cols() ? std::optional(std::move(elimination.pivots)) : std::nullopt;
}

}  // namespace atomopt
