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
  /// Flips the members whose weights are negative. With slacks of 0, `solve` then looks for a basis without flipped
  /// members, and if there is none its step is a direction in which the cost falls.
  void flip_negative(const Eigen::VectorXd& cost);
  void unflip();
  bool has_flipped() const;

  /// Nothing at an optimum. Throws Stopped if the pivots do not end.
  std::optional<Conflict> solve(const LinearProgram& program, Watch& watch);

  const std::vector<Member>& basis() const { return basis_; }
  void renumber(const std::vector<int>& new_rows);
  const Eigen::VectorXd& weights() const { return weights_; }
  /// The last vertex.
  const Eigen::VectorXd& step() const { return step_; }
  /// Its column k is orthogonal to all members but the k-th.
  const Eigen::MatrixXd& inverse() const { return inverse_; }

 private:
  void invert(const Eigen::MatrixXd& rows);
  void find_vertex(const LinearProgram& program);
  /// The most violated first.
  std::vector<std::pair<double, int>> violated_rows(const LinearProgram& program, const Eigen::VectorXd& sizes) const;
  std::optional<int> leaving_member(const Eigen::VectorXd& shares) const;
  void pivot(int entering, int leaving, const Eigen::VectorXd& shares, double slack);

  std::vector<Member> basis_;
  Eigen::MatrixXd inverse_;
  Eigen::VectorXd weights_;
  Eigen::VectorXd step_;
  int pivots_since_inversion_ = 0;
};

}  // namespace atomopt
