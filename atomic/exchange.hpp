// The search for a design and its atoms: solve on the cuts so far, add one wherever a margin falls short, and repeat.
// The design is kept in balls, and each round solves in doubles for a correction. Nothing here is proven.
#pragma once

#include "atomic/cut_pool.hpp"
#include "atomic/dual_simplex.hpp"

namespace atomopt {

/// Cuts of the pool, with their weights.
using Measure = std::vector<std::pair<int, double>>;

class Exchange {
 public:
  enum class End {
    solved,
    /// The rounds that were allowed are over. More may yet do.
    unfinished,
    /// Some cuts contradict each other.
    conflict,
    /// They allow no design that keeps a distance from all of them.
    no_room,
    /// The cost falls without end, if there is any design.
    falls
  };

  /// Without `has_cost`, any design will do.
  Exchange(const LinearDesign& design, bool has_cost, const std::vector<PointCut>& points, Watch& watch);

  /// It goes on from where it was.
  End run(double tolerance, int most_rounds);
  std::optional<int> add_point(int constraint, const Rational& position) {
    return pool_.add_point(constraint, position);
  }
  /// Works with sharper rows from now on. False if there are none.
  bool sharpen();
  /// From now on the margins may fail slightly, so that atoms can be found where there is no room.
  void allow_violations();
  /// The margins are to survive a change of each unknown by this much, if there is room.
  void keep_room_for(const std::vector<double>& changes);

  /// As short decimals, which use up little of the room.
  std::vector<Rational> values() const;
  /// The simplest numbers within this share of the design's size.
  std::vector<Rational> simplest_values(double share) const;
  bool has_moved() const { return room_ != 0; }
  double value() const { return value_; }
  /// Whether these values meet all the cuts.
  bool seem_feasible(const std::vector<Rational>& values);

  /// The basis with its weights for the cost, or the conflict. Weights that are lost in rounding are left out.
  Measure measure() const;
  /// The same with the anchors, whose small weights make it robust where the optimum has too few atoms.
  Measure guarded_measure() const;

  CutPool& pool() { return pool_; }
  const CutPool& pool() const { return pool_; }

 private:
  /// Takes each of these with the side of its abs that gives it a positive weight.
  void start_from(std::vector<int> basis);
  bool start_from_interior();
  /// How far each member's level may move, against that of the heaviest.
  Eigen::VectorXd natural_units() const;
  /// The members become the axes, each in its natural unit.
  void change_frame();
  /// Whether the cost is bounded on the cuts. It adds more until that is so, or a direction seems to have no end.
  bool find_bounded_basis();
  /// Nothing unless the search ends here.
  std::optional<End> move_to_optimum();
  /// The same, until the room and the bits suit the optimum.
  std::optional<End> settle(double tolerance);
  /// The atoms still come from the simplex, but the design from the semidefinite solver.
  std::optional<End> settle_with_matrices(double tolerance);
  void move_to(const BallMatrix& point);
  std::optional<End> judge(const DualSimplex::Conflict& conflict);
  std::optional<End> judge_edges();
  void choose_room(double tolerance, bool may_grow);
  /// Returns whether they cost more than this share of the value.
  bool lighten_guards(double share, double tolerance);
  /// Changes the frame whenever the basis has become ill-conditioned in it. Where one change is not enough, it starts
  /// again from the interior instead, and gives nothing.
  std::optional<DualSimplex::End> pivot(const Eigen::VectorXd& slacks, double slop);
  void find_cost();
  /// Unless `levels_` has one entry for each cut.
  void measure_if_need_be();
  Eigen::VectorXd guarded_cost() const;
  Eigen::VectorXd plain_weights() const { return simplex_.inverse().transpose() * cost_; }
  /// Whether each member has a positive weight for the cost itself, beyond rounding.
  Eigen::Array<bool, Eigen::Dynamic, 1> clear_members() const;
  double allowed_gap(double tolerance) const;
  std::vector<int> members() const;

  Watch& watch_;
  CutPool pool_;
  DualSimplex simplex_;
  BallMatrix cost_row_;
  bool has_cost_;
  bool has_matrices_;
  /// A column: the unknowns, and then 1.
  BallMatrix point_;
  /// The minimand and the levels of the cuts there.
  double value_ = 0;
  Eigen::VectorXd levels_;
  /// In the frame.
  Eigen::VectorXd cost_;
  /// The largest natural unit when the frame was made.
  double framed_contrast_ = 1;
  double first_cost_size_ = 0;
  /// The weight that each anchor has beforehand. They are negative if only that bounds the cost.
  Eigen::VectorXd guards_;
  /// The largest level at the start.
  double scale_ = 1;
  /// The level that the cuts are held to, and its limits.
  double room_ = 0;
  double least_room_ = 0;
  double most_room_ = HUGE_VAL;
  bool allows_violations_ = false;
  /// From the interior, which is allowed once for each move.
  bool may_restart_ = true;
  std::optional<DualSimplex::Conflict> conflict_;
};

}  // namespace atomopt
