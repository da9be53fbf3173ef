// The best feasible points found in several variables, each polished, checked and kept once.
#pragma once

#include "atomic/local_search.hpp"
#include "moments/variable_frames.hpp"

namespace atomopt {

class MinimizerSet {
 public:
  struct Member {
    std::vector<double> x;
    /// Of the minimand, found exactly at x and then rounded.
    double value = 0;
    /// Of the starts that led here.
    double weight = 0;
    /// In the variables of the frames.
    Eigen::VectorXd u;
  };

  /// Both must outlive this.
  MinimizerSet(const MultivariateProblem& problem, const VariableFrames& frames);

  /// Descends from a start in the variables of the frames: an atom, or a guess with the weight 0. True if that gave a
  /// new member.
  bool descend_from(const Eigen::VectorXd& start, double weight, Watch& watch);
  /// Drops the members that are clearly below a proven bound, which they can only be by being slightly infeasible.
  void drop_below(double bound);
  void clear_weights();

  /// Those that tie with the least value, in dictionary order.
  const std::vector<Member>& members() const { return members_; }
  const Member& best() const;
  bool is_full() const;
  const LocalSearch& search() const { return search_; }

 private:
  std::optional<Member> member_at(const Eigen::VectorXd& u, double distance) const;
  std::optional<Member> finished(const LocalSearch::Point& rough, Watch& watch);
  std::optional<double> value_if_feasible(const std::vector<double>& x) const;
  double tie(double value) const;
  Member* member_near(const Eigen::VectorXd& u, double distance);

  const MultivariateProblem& problem_;
  const VariableFrames& frames_;
  LocalSearch search_;
  std::vector<Member> members_;
};

}  // namespace atomopt
