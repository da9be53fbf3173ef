#include "duals/shor/separation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace atomopt {
namespace {

constexpr double least_violation = 1e-6;
constexpr double ample_slack = 1e-3;
constexpr int most_triangle_variables = 400;

/// Keeps the keys with the most negative values.
template <class Key>
class MostViolated {
 public:
  explicit MostViolated(int most) : most_(std::max(most, 0)) {}

  void offer(double value, const Key& key) {
    if (value < -least_violation) found_.emplace_back(value, key);
    if (count(found_) > 8 * most_) sorted();
  }

  const std::vector<std::pair<double, Key>>& sorted() {
    std::ranges::sort(found_);
    found_.resize(std::min(count(found_), most_));
    return found_;
  }

 private:
  int most_;
  std::vector<std::pair<double, Key>> found_;
};

Consequence product_of_sides(std::vector<int> variables, std::vector<int> directions) {
  return {Consequence::Kind::sides, {}, std::move(variables), std::move(directions)};
}

}  // namespace

Separation::Separation(const MultivariateProblem& problem, const VariableFrames& frames)
    : problem_(problem), frames_(frames) {
  const auto add = [&](const Consequence& source) {
    const MultivariatePolynomial factor = frames.scaled(derive(problem, frames.box(), source).polynomial);
    std::vector<std::pair<int, double>> terms;
    double norm = 0;
    for (const auto& [monomial, value] : factor.terms())
      norm = std::hypot(norm, terms.emplace_back(monomial.empty() ? 0 : monomial.front() + 1, to_double(value)).second);
    for (auto& term : terms) term.second /= norm;
    factors_.push_back({source, std::move(terms)});
  };
  for (int variable = 0; variable < frames.variables(); ++variable) {
    for (const int direction : {1, -1}) {
      if (side_of(frames.box(), variable, direction)) add(product_of_sides({variable}, {direction}));
    }
  }
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const auto& [matrix, relation] = problem.constraints()[index];
    if (relation != Relation::zero && matrix.size() == 1 && matrix.degree() == 1 && variables_of(matrix).size() > 1)
      add({Consequence::Kind::sides, {index}});
  }
}

Consequences Separation::own_sides() const {
  Consequences sides;
  for (const int variable : linearly_bounded(problem_, frames_))
    sides.push_back(product_of_sides({variable, variable}, {1, -1}));
  return sides;
}

std::vector<Cut> Separation::products(const MomentMatrix& moments, int most, Watch& watch) const {
  MostViolated<std::pair<int, int>> violated(most);
  for (int i = 0; i < count(factors_); ++i) {
    watch.poll();
    Eigen::VectorXd row = Eigen::VectorXd::Zero(moments.values.rows());
    for (const auto& [place, value] : factors_[i].terms) row += value * moments.values.col(place);
    for (int j = 0; j < i; ++j) {
      double sum = 0;
      for (const auto& [place, value] : factors_[j].terms) sum += value * row(place);
      violated.offer(sum, {j, i});
    }
  }
  std::vector<Cut> cuts;
  for (const auto& found : violated.sorted()) {
    Consequence both = factors_[found.second.first].source;
    const Consequence& other = factors_[found.second.second].source;
    std::ranges::copy(other.constraints, std::back_inserter(both.constraints));
    std::ranges::copy(other.variables, std::back_inserter(both.variables));
    std::ranges::copy(other.numbers, std::back_inserter(both.numbers));
    cuts.push_back({std::move(both)});
  }
  return cuts;
}

std::vector<Cut> Separation::triangles(const MomentMatrix& moments, int most, Watch& watch) const {
  if (most <= 0) return {};
  // With each range mapped to [-1, 1], the cut is 1 + s a b + t a c + s t b c >= 0 for the signs s and t.
  std::vector<int> boxed;
  Eigen::MatrixXd map = Eigen::MatrixXd::Zero(moments.values.rows(), most_triangle_variables);
  for (int variable = 0; variable < frames_.variables() && count(boxed) < most_triangle_variables; ++variable) {
    const VariableRange& range = frames_.box()[variable];
    if (!range.is_finite() || range.lower >= range.upper) continue;
    const Rational radius = (range.upper.value() - range.lower.value()) / 2;
    map(0, count(boxed)) = to_double((frames_.x_at(variable, 0) - range.lower.value()) / radius - 1);
    map(variable + 1, count(boxed)) = to_double(power_of_two(frames_.size_of(Monomial{variable})) / radius);
    boxed.push_back(variable);
  }
  map.conservativeResize(Eigen::NoChange, count(boxed));
  const Eigen::MatrixXd unit = map.transpose() * moments.values * map;
  MostViolated<std::array<int, 5>> violated(most);
  for (int c = 2; c < count(boxed); ++c) {
    watch.poll();
    for (int b = 1; b < c; ++b) {
      for (int a = 0; a < b; ++a) {
        for (const auto& [s, t] : {std::pair(1, 1), {1, -1}, {-1, 1}, {-1, -1}})
          violated.offer(1 + s * unit(a, b) + t * unit(a, c) + s * t * unit(b, c),
                         {boxed[a], boxed[b], boxed[c], s, t});
      }
    }
  }
  std::vector<Cut> cuts;
  for (const auto& found : violated.sorted()) {
    const auto [a, b, c, s, t] = found.second;
    cuts.push_back({product_of_sides({a, b, c}, {1, s, t}), product_of_sides({a, b, c}, {-1, -s, -t})});
  }
  return cuts;
}

bool Separation::is_slack(const Cut& cut, const MomentMatrix& moments) const {
  const MultivariatePolynomial polynomial = frames_.scaled(derive_cut(problem_, frames_.box(), cut).polynomial);
  double value = 0;
  double norm = 0;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    value += to_double(coefficient) *
             moments.values(monomial.size() < 2 ? 0 : monomial.front() + 1, monomial.empty() ? 0 : monomial.back() + 1);
    norm = std::hypot(norm, to_double(coefficient));
  }
  return value > ample_slack * norm;
}

}  // namespace atomopt
