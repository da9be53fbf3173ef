#include "atomic/local_search.hpp"

#include <algorithm>

#include "atomic/minimize.hpp"
#include "model/numbers.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

/// The largest coefficient of a term with a variable, or 0.
double largest_coefficient(const MultivariatePolynomial& polynomial) {
  double largest = 0;
  for (const auto& [monomial, value] : polynomial.terms()) {
    if (!monomial.empty()) largest = std::max(largest, std::abs(to_double(value)));
  }
  return largest;
}

double or_one(double scale) { return std::isnormal(scale) ? scale : 1; }

}  // namespace

LocalSearch::Terms::Terms(const MultivariatePolynomial& polynomial, double scale) {
  for (const auto& [monomial, value] : polynomial.terms()) {
    coefficients.push_back(to_double(value) / scale);
    variables.insert(variables.end(), monomial.begin(), monomial.end());
    starts.push_back(count(variables));
  }
}

double LocalSearch::Terms::value(std::span<const double> x) const {
  double sum = 0;
  for (int term = 0; term < count(coefficients); ++term) {
    double product = coefficients[term];
    for (int k = starts[term]; k < starts[term + 1]; ++k) product *= x[variables[k]];
    sum += product;
  }
  return sum;
}

void LocalSearch::Terms::add_gradient(std::span<const double> x, double weight, std::span<double> gradient) const {
  for (int term = 0; weight != 0 && term < count(coefficients); ++term) {
    double before = weight * coefficients[term];
    if (const int first = starts[term]; starts[term + 1] == first + 2) {
      gradient[variables[first]] += before * x[variables[first + 1]];
      gradient[variables[first + 1]] += before * x[variables[first]];
      continue;
    }
    for (int k = starts[term]; k < starts[term + 1]; before *= x[variables[k++]]) {
      double product = before;
      for (int after = k + 1; after < starts[term + 1]; ++after) product *= x[variables[after]];
      gradient[variables[k]] += product;
    }
  }
}

LocalSearch::LocalSearch(const MultivariateProblem& problem)
    : objective_scale_(or_one(largest_coefficient(problem.minimand()))),
      objective_(problem.minimand(), objective_scale_),
      size_(count(objective_.coefficients)) {
  for (const MultivariateConstraint& constraint : problem.constraints()) {
    const int size = constraint.matrix.size();
    double scale = 0;
    for (int k = 0; k < size * size; ++k)
      scale = std::max(scale, largest_coefficient(constraint.matrix(k / size, k % size)));
    Condition& condition = conditions_.emplace_back(Condition{size, constraint.relation == Relation::zero, {}});
    for (int k = 0; k < size * size; ++k) {
      size_ += count(condition.entries.emplace_back(constraint.matrix(k / size, k % size), or_one(scale)).coefficients);
    }
    condition.estimate.resize(condition.entries.size());
  }
}

/// weight * f + sum |P(Z - penalty G)|^2 / (2 penalty), where P projects onto the semidefinite cone for an inequality.
double LocalSearch::evaluate(std::span<const double> x, std::span<double> gradient, double objective_weight,
                             double penalty) {
  std::ranges::fill(gradient, 0);
  double cost = objective_weight == 0 ? 0 : objective_weight * objective_.value(x);
  objective_.add_gradient(x, objective_weight, gradient);
  for (Condition& condition : conditions_) {
    Eigen::Map<Eigen::MatrixXd> estimate(condition.estimate.data(), condition.size, condition.size);
    for (int k = 0; k < count(condition.entries); ++k)
      estimate(k) = condition.multiplier[k] - penalty * condition.entries[k].value(x);
    if (!estimate.allFinite()) return HUGE_VAL;
    if (condition.size > 1) {
      const Spectrum found = spectrum(estimate);
      estimate = found.vectors * found.values.cwiseMax(0).asDiagonal() * found.vectors.transpose();
    } else if (!condition.is_equality) {
      estimate(0) = std::max(estimate(0), 0.0);
    }
    cost += estimate.squaredNorm() / (2 * penalty);
    for (int k = 0; k < count(condition.entries); ++k) condition.entries[k].add_gradient(x, -estimate(k), gradient);
  }
  return cost;
}

/// Clears the multipliers.
double LocalSearch::violation(std::span<const double> x) {
  for (Condition& condition : conditions_) condition.multiplier.assign(condition.entries.size(), 0);
  std::vector<double> gradient(x.size());
  return std::sqrt(2 * evaluate(x, gradient, 0, 1));
}

std::optional<LocalSearch::Point> LocalSearch::polish(std::vector<double> x, Watch& watch) {
  const auto descend = [&](double objective_weight, double penalty, const MinimizeSettings& settings) {
    minimize(
        [&](std::span<const double> point, std::span<double> gradient) {
          watch.poll();
          return evaluate(point, gradient, objective_weight, penalty);
        },
        x, settings);
  };
  violation(x);
  std::vector<double> gradient(x.size());
  double penalty = 10 + 2 * std::sqrt(static_cast<double>(x.size()));
  double last_change = HUGE_VAL;
  for (int round = 0; round < 16; ++round) {
    descend(1, penalty,
            {conditions_.empty() ? 400 : 40 + 20 * round, 1e-15,
             conditions_.empty() ? 1e-10 : std::clamp(last_change / 10, 1e-9, 1e-2)});
    evaluate(x, gradient, 1, penalty);
    double change = 0;
    for (Condition& condition : conditions_) {
      for (int k = 0; k < count(condition.entries); ++k)
        change = std::max(change, std::abs(condition.estimate[k] - condition.multiplier[k]) / penalty);
      condition.multiplier = condition.estimate;
    }
    if (conditions_.empty() || (change < 1e-6 && last_change < 1e-4)) break;
    if (change > last_change / 8) penalty *= 10;
    last_change = change;
  }
  // The violation alone has no floor of rounding noise under it, so it can be driven to the last digits.
  if (violation(x) > 0) descend(0, 1, {200, 0, 1e-14});
  const double value = objective_scale_ * objective_.value(x);
  if (!(violation(x) <= 1e-9) || !std::isfinite(value)) return std::nullopt;
  return Point{std::move(x), value};
}

}  // namespace atomopt
