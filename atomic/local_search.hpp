// Feasible points in several variables: an augmented Lagrangian, minimized with Ceres.
#pragma once

#include <Eigen/Core>
#include <atomopt/problem.hpp>
#include <span>

#include "model/support/watch.hpp"

namespace atomopt {

class LocalSearch {
 public:
  struct Point {
    std::vector<double> x;
    /// Of the minimand.
    double value = 0;
    /// Of all the constraints in a row.
    std::vector<double> multipliers = {};
  };

  explicit LocalSearch(const MultivariateProblem& problem);

  /// A loose search first follows the objective far out of the feasible set. A firm one stays near a good start.
  enum class Hold { loose, firm };

  /// A local minimizer that is feasible to 1e-6, if the search reaches one.
  std::optional<Point> polish(std::vector<double> x, Hold hold, Watch& watch);
  /// Newton's method on the conditions for a minimum, which gives a polished point all its digits. Nothing unless it
  /// ends feasible to 1e-9 of the largest coefficient of each constraint.
  std::optional<std::vector<double>> refine(const Point& point, Watch& watch);
  /// The largest coefficient of the objective.
  double objective_scale() const { return objective_scale_; }
  /// Of Ceres, in all calls.
  int iterations() const { return iterations_; }
  /// The terms that one evaluation visits.
  int size() const { return size_; }

 private:
  /// A polynomial in doubles, with the variables of all terms in one list.
  struct Terms {
    Terms(const MultivariatePolynomial& polynomial, double scale);
    double value(std::span<const double> x) const;
    void add_gradient(std::span<const double> x, double weight, std::span<double> gradient) const;

    std::vector<double> coefficients;
    std::vector<int> starts{0};
    std::vector<int> variables;
  };

  struct Condition {
    int size;
    bool is_equality;
    /// Row by row, as are the multiplier and its next estimate.
    std::vector<Terms> entries;
    std::vector<double> multiplier = {};
    std::vector<double> estimate = {};
  };

  double evaluate(std::span<const double> x, std::span<double> gradient, double objective_weight, double penalty);
  double violation(std::span<const double> x);
  std::vector<double> newton_steps(const Point& point, Watch& watch);
  Eigen::VectorXd stationarity(const Eigen::VectorXd& state, int variables);

  double objective_scale_;
  Terms objective_;
  std::vector<Condition> conditions_;
  int size_ = 0;
  int iterations_ = 0;
};

}  // namespace atomopt
