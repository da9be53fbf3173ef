// Feasible points in several variables: an augmented Lagrangian, minimized with Ceres.
#pragma once

#include <atomopt/problem.hpp>
#include <span>

#include "model/watch.hpp"

namespace atomopt {

class LocalSearch {
 public:
  struct Point {
    std::vector<double> x;
    /// Of the minimand.
    double value = 0;
  };

  explicit LocalSearch(const MultivariateProblem& problem);

  /// A local minimizer near the start that is feasible to 1e-9, if the search reaches one.
  std::optional<Point> polish(std::vector<double> x, Watch& watch);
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

  double objective_scale_;
  Terms objective_;
  std::vector<Condition> conditions_;
  int size_ = 0;
};

}  // namespace atomopt
