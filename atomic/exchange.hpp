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
  /// Whether the cost is bounded on the cuts. It adds more until that is so, or a direction seems to have no end.
  bool find_bounded_basis();
  /// Nothing unless the search ends here.
  std::optional<End> move_to_optimum();
  std::optional<End> judge(const DualSimplex::Conflict& conflict);
  void choose_room(double tolerance);
  /// Returns whether they were too heavy.
  bool lighten_guards(double tolerance);
  void keep_well_conditioned();
  void find_cost();
  Eigen::VectorXd guarded_cost() const;
  Eigen::VectorXd plain_weights() const { return simplex_.inverse().transpose() * cost_; }
  double allowed_gap(double tolerance) const;
  std::vector<int> members() const;

  Watch& watch_;
  CutPool pool_;
  DualSimplex simplex_;
  BallMatrix cost_row_;
  bool has_cost_;
  /// A column: the unknowns, and then 1.
  BallMatrix point_;
  /// The minimand and the levels of the cuts there.
  double value_ = 0;
  Eigen::VectorXd levels_;
  /// In the frame.
  Eigen::VectorXd cost_;
  /// The weight that each anchor has beforehand. They are negative if only that bounds the cost.
  Eigen::VectorXd guards_;
  /// The largest level at the start.
  double scale_ = 1;
  /// The level that the cuts are held to, and its limits.
  double room_ = 0;
  double least_room_ = 0;
  double most_room_ = HUGE_VAL;
  bool allows_violations_ = false;
  std::optional<DualSimplex::Conflict> conflict_;
};

}  // namespace atomopt
