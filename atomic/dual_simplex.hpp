// The dual simplex method for min cost' y subject to slack_i + row_i' y >= 0. Its basis is a measure: a few rows, with
// weights under which they add up to the cost. Each pivot exchanges one atom.
#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "model/support/watch.hpp"

namespace atomopt {

struct LinearProgram {
  /// One column for each inequality.
  const Eigen::MatrixXd& rows;
  Eigen::VectorXd cost;
  Eigen::VectorXd slacks;
  /// An inequality may fail by this much.
  double slop = 0;
};

class DualSimplex {
 public:
  struct Member {
    int row = 0;
    /// It then stands for 1 - row' y >= 0, which is no part of the program and leaves the basis for good.
    bool is_flipped = false;
  };
  /// Rows with positive factors that add up to 0, while their slacks add up to less.
  using Conflict = std::vector<std::pair<int, double>>;

  /// The rows must be independent.
  void start_from(const std::vector<int>& basis, const Eigen::MatrixXd& rows);
  /// After a change to coordinates in which the members are all but the axes. Only then are the least shares trusted.
  void take_fresh_frame(const Eigen::MatrixXd& rows);
  /// After any other change of the rows.
  void invert(const Eigen::MatrixXd& rows);
  /// Flips the members whose weights are negative. With slacks of 0, `solve` then looks for a basis without flipped
  /// members, and if there is none its step is a direction in which the cost falls.
  void flip_negative(const Eigen::VectorXd& cost);
  void unflip();
  bool has_flipped() const;

  enum class End { optimum, conflict, needs_frame };
  /// Throws Stopped if the pivots do not end.
  End solve(const LinearProgram& program, Watch& watch);
  const Conflict& conflict() const { return conflict_; }

  const std::vector<Member>& basis() const { return basis_; }
  void renumber(const std::vector<int>& new_rows);
  const Eigen::VectorXd& weights() const { return weights_; }
  /// The lengths of the members' rows. Times these, weights can be compared with each other.
  const Eigen::VectorXd& lengths() const { return lengths_; }
  /// How much the basis magnifies an error.
  double condition() const;
  /// The last vertex.
  const Eigen::VectorXd& step() const { return step_; }
  /// Its column k is orthogonal to all members but the k-th.
  const Eigen::MatrixXd& inverse() const { return inverse_; }

 private:
  void find_vertex(const LinearProgram& program);
  /// The most violated first.
  std::vector<std::pair<double, int>> violated_rows(const LinearProgram& program, const Eigen::VectorXd& sizes) const;
  std::optional<int> leaving_member(const Eigen::VectorXd& shares) const;
  /// With 0 for each that is lost in the rounding of its own terms.
  Eigen::VectorXd clear_shares(const Eigen::VectorXd& row) const;
  /// Nothing unless the pivots end here.
  std::optional<End> enter(const LinearProgram& program, int row, double slack, bool may_wait);
  void pivot(int entering, int leaving, const Eigen::VectorXd& shares, double slack);

  std::vector<Member> basis_;
  Eigen::MatrixXd inverse_;
  Eigen::VectorXd weights_;
  Eigen::VectorXd lengths_;
  Eigen::VectorXd step_;
  Conflict conflict_;
  int pivots_since_inversion_ = 0;
  bool is_frame_fresh_ = false;
};

}  // namespace atomopt
