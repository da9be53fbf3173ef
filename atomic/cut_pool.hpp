// The finitely many inequalities that stand for a design: its samples, the cuts at them, and their rows in a frame.
#pragma once

#include "atomic/design_frame.hpp"
#include "atomic/sampled_constraint.hpp"

namespace atomopt {

/// Each row and each level is in units of its sample's size. The caller keeps the thread's Float::bits() at bits().
class CutPool {
 public:
  /// Lays grids, and fits a frame to them. `points` are further ones, such as a prover has found.
  CutPool(const LinearDesign& design, const std::vector<PointCut>& points, Watch& watch);

  long bits() const { return bits_; }
  void raise_bits(long bits);

  int size() const { return count(cuts_); }
  const PointCut& operator[](int index) const { return cuts_[index].cut; }
  const RowSample& sample_of(int index) const { return *cuts_[index].sample; }
  double size_of(int index) const { return cuts_[index].sample->size; }
  bool is_movable(int index) const { return cuts_[index].sample->is_movable; }
  BallMatrix row_of(int index) const;
  /// For one side of an abs on a grid, the other side there.
  std::optional<int> opposite_of(int index) const;
  /// One column for each cut.
  const Eigen::MatrixXd& rows() const { return rows_; }
  /// The cuts whose margins were the first coordinates. They span all others, and are well apart.
  const std::vector<int>& anchors() const { return anchors_; }
  const DesignFrame& frame() const { return frame_; }
  const Eigen::VectorXd& scales() const { return vantage_.scales; }

  void change_frame(const Eigen::MatrixXd& change);
  /// False if the rows were as sharp as they can be.
  bool sharpen_rows();
  /// At a column as in Vantage. Returns the level of each cut.
  Eigen::VectorXd measure(BallMatrix point);
  Eigen::VectorXd levels() const;
  /// At the point last measured. Returns how many there were.
  int add_violated(double room, double slop);
  /// At samples that it has.
  void add_cuts(std::vector<PointCut> cuts);
  /// Returns the first of its spanning cuts, unless the point is of no use.
  std::optional<int> add_point(int constraint, const Rational& position);
  bool is_beside_edge(int constraint, const Rational& position) const {
    return constraints_[constraint].is_beside_edge(position);
  }
  bool is_at_edge(int index) const {
    return constraints_[cuts_[index].cut.constraint].is_at_edge(cuts_[index].cut.position);
  }
  Rational nearest_edge(const PointCut& cut) const { return constraints_[cut.constraint].nearest_edge(cut.position); }
  Rational width_of(int constraint) const { return constraints_[constraint].to() - constraints_[constraint].from(); }
  /// Drops the cuts that have long been out of use, and returns the new index of each other one.
  std::vector<int> prune(const std::vector<int>& in_use);

 private:
  struct PooledCut {
    PointCut cut;
    RowSample* sample = nullptr;
    BallMatrix factors;
    /// Rounds since it was last in use. Those of the grids have none, and stay.
    std::optional<int> idle_rounds = {};
  };

  void lay_grids(int density, const std::vector<PointCut>& points);
  void set_scales();
  void fit_frame();
  void add(PointCut cut, std::optional<int> idle_rounds);
  std::vector<DesignFrame::Row> rows_for(const std::vector<int>& indices) const;
  void find_rows(int first);

  const LinearDesign& design_;
  Watch& watch_;
  long bits_;
  std::vector<SampledConstraint> constraints_;
  Vantage vantage_;
  DesignFrame frame_;
  std::vector<PooledCut> cuts_;
  Eigen::MatrixXd rows_;
  std::vector<int> anchors_;
};

}  // namespace atomopt
