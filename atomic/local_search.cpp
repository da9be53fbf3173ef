#include "atomic/local_search.hpp"

#include <algorithm>

#include "atomic/minimize.hpp"
#include "model/numbers/numbers.hpp"
#include "sdp/dense.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

constexpr int most_refined = 400;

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
    if (const int first = starts[term]; starts[term + 1] == first + 2) {
      sum += product * x[variables[first]] * x[variables[first + 1]];
      continue;
    }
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

std::optional<LocalSearch::Point> LocalSearch::polish(std::vector<double> x, Hold hold, Watch& watch) {
  const auto descend = [&](double objective_weight, double penalty, const MinimizeSettings& settings) {
    iterations_ += minimize(
        [&](std::span<const double> point, std::span<double> gradient) {
          watch.poll();
          return evaluate(point, gradient, objective_weight, penalty);
        },
        x, settings);
  };
  violation(x);
  std::vector<double> gradient(x.size());
  double penalty = (hold == Hold::firm ? 1e3 : 1) * (10 + 2 * std::sqrt(static_cast<double>(x.size())));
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
  std::vector<double> multipliers;
  for (const Condition& condition : conditions_)
    std::ranges::copy(condition.multiplier, std::back_inserter(multipliers));
  // The violation alone has no floor of rounding noise under it, so it can be driven to the last digits.
  if (violation(x) > 0) descend(0, 1, {200, 0, 1e-14});
  const double value = objective_scale_ * objective_.value(x);
  if (!(violation(x) <= 1e-6) || !std::isfinite(value)) return std::nullopt;
  return Point{std::move(x), value, std::move(multipliers)};
}

/// For the point followed by its multipliers: the gradient of the Lagrangian, and the change of the multipliers.
Eigen::VectorXd LocalSearch::stationarity(const Eigen::VectorXd& state, int variables) {
  Eigen::Index place = variables;
  for (Condition& condition : conditions_) {
    for (double& multiplier : condition.multiplier) multiplier = state(place++);
  }
  Eigen::VectorXd residual(state.size());
  evaluate({state.data(), state.data() + variables}, {residual.data(), residual.data() + variables}, 1, 1);
  place = variables;
  for (const Condition& condition : conditions_) {
    for (int k = 0; k < count(condition.estimate); ++k)
      residual(place++) = condition.estimate[k] - condition.multiplier[k];
  }
  return residual;
}

std::vector<double> LocalSearch::newton_steps(const Point& point, Watch& watch) {
  const int variables = count(point.x);
  const int size = variables + count(point.multipliers);
  if (size > most_refined || variables == 0) return point.x;
  Eigen::VectorXd state(size);
  std::ranges::copy(point.multipliers, std::ranges::copy(point.x, state.data()).out);
  Eigen::VectorXd residual = stationarity(state, variables);
  for (int step = 0; step < 20 && residual.norm() > 1e-16; ++step) {
    watch.poll();
    // Differences will do for the Jacobian, since the residual alone decides where the steps end.
    Eigen::MatrixXd jacobian(size, size);
    for (int k = 0; k < size; ++k) {
      const double change = 1e-8 * (1 + std::abs(state(k)));
      jacobian.col(k) = (stationarity(state + change * Eigen::VectorXd::Unit(size, k), variables) - residual) / change;
    }
    // A little damping keeps the step short where the minimizer or its multipliers are not unique.
    Eigen::MatrixXd normal = product(Eigen::MatrixXd(jacobian.transpose()), jacobian);
    normal.diagonal().array() += 1e-14 * normal.diagonal().maxCoeff();
    if (!factor_in_place(normal)) break;
    const Eigen::VectorXd next = state - solve_by_factor<double>(normal, jacobian.transpose() * residual);
    const Eigen::VectorXd next_residual = stationarity(next, variables);
    if (!(next_residual.norm() < 0.9 * residual.norm())) break;
    state = next;
    residual = next_residual;
  }
  return {state.data(), state.data() + variables};
}

std::optional<std::vector<double>> LocalSearch::refine(const Point& point, Watch& watch) {
  std::vector<double> refined = newton_steps(point, watch);
  const double rise = objective_scale_ * objective_.value(refined) - point.value;
  if (violation(refined) <= 1e-9 && rise <= 1e-4 * objective_scale_) return refined;
  return violation(point.x) <= 1e-9 ? std::optional(point.x) : std::nullopt;
}

}  // namespace atomopt
