// Coordinates in which doubles serve for a design: the margins of a few of its cuts.
#pragma once

#include <Eigen/Core>

#include "model/enclosure/balls/ball_matrix.hpp"

namespace atomopt {

/// unknowns = map * coordinates, at the thread's Float::bits().
class DesignFrame {
 public:
  /// A row as factors * rows: one entry for each unknown, and then the constant.
  struct Row {
    BallMatrix factors;
    BallMatrix rows;
  };

  /// Each coordinate is an unknown in units of its scale.
  explicit DesignFrame(const Eigen::VectorXd& scales = {});

  /// Picks independent cuts that lie far apart, and makes their margins the coordinates. Directions
  /// that no cut feels are left out. Returns the picked ones.
  std::vector<int> fit(const std::vector<Row>& cuts);
  /// The new coordinates are those of the columns of `change`.
  void change_by(const Eigen::MatrixXd& change);

  /// One column for each cut.
  Eigen::MatrixXd rows_of(const std::vector<Row>& cuts) const;
  /// With a last entry of 0.
  BallMatrix step_for(const Eigen::VectorXd& coordinates) const;
  /// Whether the row changes along a direction that was left out.
  bool misses(const BallMatrix& row) const;

  int size() const { return map_.columns(); }
  /// Whether a direction was left out, and whether some cut's row has a trace of it, which more bits may bring out.
  bool has_left_out() const { return !left_out_.empty(); }
  bool has_doubtful() const { return has_doubtful_; }
  /// How much the map magnifies an error in a row.
  double growth() const { return rounded_.size() == 0 ? 1 : rounded_.lpNorm<Eigen::Infinity>(); }
  /// From now on, rows come from products of balls even where doubles seem to do. False if they did already.
  bool use_balls() { return !std::exchange(uses_balls_, true); }

 private:
  void set_map(BallMatrix map);
  /// Returns the rows in the coordinates that stay, each of which then has 1 as its largest entry.
  Eigen::MatrixXd leave_out_unfelt(Eigen::MatrixXd rows);

  Eigen::VectorXd scales_;
  /// With a last row of zeros, for the constant.
  BallMatrix map_ = BallMatrix::zeros(1, 0);
  /// The same in doubles, for unknowns in units of their scales.
  Eigen::MatrixXd rounded_;
  std::vector<BallMatrix> left_out_;
  bool has_doubtful_ = false;
  bool uses_balls_ = false;
};

}  // namespace atomopt
