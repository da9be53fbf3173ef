#include "atomic/design_frame.hpp"

#include "atomic/column_elimination.hpp"
#include "model/numbers/float.hpp"
#include "sdp/dense.hpp"
#include "sdp/schur.hpp"

namespace atomopt {
namespace {

/// What one elimination in doubles can tell from rounding, and the growth at which products in doubles still serve.
constexpr double least_relative_pivot = 1e-8;
constexpr double most_growth_in_doubles = 1e9;
constexpr double most_harmless_growth = 1e2;
/// Up to here products of balls cost little.
constexpr int most_unknowns_in_balls = 64;
/// A column that is within this many bits of the rounding errors is taken for 0.
constexpr int doubtful_bits = 48;
constexpr int rows_in_one_product = 512;

BallMatrix as_balls(const Eigen::MatrixXd& matrix) {
  return BallMatrix::of(static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols()),
                        {matrix.data(), static_cast<std::size_t>(matrix.size())});
}

Eigen::MatrixXd as_doubles(const BallMatrix& matrix) {
  return Eigen::Map<const Eigen::MatrixXd>(matrix.clear_midpoints().data(), matrix.rows(), matrix.columns());
}

}  // namespace

DesignFrame::DesignFrame(const Eigen::VectorXd& scales)
    : scales_(scales), uses_balls_(scales.size() <= most_unknowns_in_balls) {
  Eigen::MatrixXd map = Eigen::MatrixXd::Zero(scales.size() + 1, scales.size());
  map.diagonal() = scales;
  set_map(as_balls(map));
}

void DesignFrame::set_map(BallMatrix map) {
  map_ = std::move(map);
  rounded_ = scales_.cwiseInverse().asDiagonal() * as_doubles(map_).topRows(scales_.size());
}

void DesignFrame::change_by(const Eigen::MatrixXd& change) {
  const bool is_harmless = growth() < most_harmless_growth && !uses_balls_;
  if (!is_harmless) return set_map((map_ * as_balls(change)).centers());
  Eigen::MatrixXd map = Eigen::MatrixXd::Zero(scales_.size() + 1, change.cols());
  map.topRows(scales_.size()) = scales_.asDiagonal() * product(rounded_, change);
  set_map(as_balls(map));
}

Eigen::MatrixXd DesignFrame::rows_of(const std::vector<Row>& cuts) const {
  const bool in_doubles = !uses_balls_ && growth() < most_growth_in_doubles;
  const Eigen::MatrixXd transposed_map = (scales_.asDiagonal() * rounded_).transpose();
  Eigen::MatrixXd rows(size(), cuts.size());
  for (int first = 0; first < count(cuts) && size() > 0; first += rows_in_one_product) {
    const int length = std::min(rows_in_one_product, count(cuts) - first);
    std::vector<BallMatrix> parts;
    Eigen::MatrixXd plain(scales_.size(), in_doubles ? length : 0);
    for (int k = 0; k < length; ++k) {
      const Row& cut = cuts[first + k];
      if (!in_doubles) parts.push_back(cut.factors * cut.rows);
      if (in_doubles)
        plain.col(k) = (as_doubles(cut.rows).transpose() * as_doubles(cut.factors).transpose()).topRows(scales_.size());
    }
    rows.middleCols(first, length) = in_doubles
                                         ? product(transposed_map, plain)
                                         : as_doubles(BallMatrix::stacked(parts, map_.rows()) * map_).transpose();
  }
  return rows;
}

Eigen::MatrixXd DesignFrame::leave_out_unfelt(Eigen::MatrixXd rows) {
  std::vector<int> kept;
  std::vector<int> exponents;
  for (int k = 0; k < size(); ++k) {
    const double largest = rows.rows() == 0 ? 0 : rows.col(k).lpNorm<Eigen::Infinity>();
    const double length = rounded_.col(k).lpNorm<Eigen::Infinity>();
    if (largest <= std::ldexp(length, std::max<int>(doubtful_bits - static_cast<int>(Float::bits()), -900))) {
      left_out_.push_back(map_.picked(indices_below(map_.rows()), {k}));
      has_doubtful_ = has_doubtful_ || (rounded_.col(k).array() != 0).count() > 1;
      continue;
    }
    exponents.push_back(-std::ilogb(largest));
    rows.col(count(kept)) = rows.col(k) * std::ldexp(1.0, exponents.back());
    kept.push_back(k);
  }
  set_map(map_.picked(indices_below(map_.rows()), kept).scaled({}, exponents));
  return rows.leftCols(count(kept));
}

// Each elimination gains eight digits on the columns that wait, as in Rump's inversion of ill-conditioned matrices.
std::vector<int> DesignFrame::fit(const std::vector<Row>& cuts) {
  for (;;) {
    const ColumnElimination elimination(leave_out_unfelt(rows_of(cuts).transpose()), least_relative_pivot);
    if (count(elimination.pivots) == size()) {
      if (size() > 0)
        change_by(
            product(elimination.change, divided_by(elimination.triangle, Eigen::MatrixXd::Identity(size(), size()))));
      return elimination.pivots;
    }
    uses_balls_ = true;
    change_by(elimination.change);
  }
}

BallMatrix DesignFrame::step_for(const Eigen::VectorXd& coordinates) const {
  return size() == 0 ? BallMatrix::zeros(map_.rows(), 1) : map_ * as_balls(coordinates);
}

bool DesignFrame::misses(const BallMatrix& row) const {
  const double length = (as_doubles(row).leftCols(scales_.size()) * scales_.asDiagonal()).norm();
  return std::ranges::any_of(left_out_, [&](const BallMatrix& direction) {
    const double reach = (as_doubles(direction).topRows(scales_.size()).array() / scales_.array()).abs().maxCoeff();
    return std::abs(as_doubles(row * direction)(0, 0)) > 1e-14 * length * reach;
  });
}

}  // namespace atomopt
