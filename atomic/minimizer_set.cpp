#include "atomic/minimizer_set.hpp"

#include <algorithm>

#include "model/numbers/numbers.hpp"
#include "model/numbers/short_numbers.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

constexpr int most_members = 100;
constexpr double feasibility = 1e-9;

/// Whether the variable can only be at its center.
bool is_pinned(const VariableFrames& frames, int variable) {
  const VariableRange& range = frames.box()[variable];
  return range.is_finite() && range.lower == range.upper && range.lower == frames.x_at(variable, 0);
}

/// Without the pinned variables, whose constraints may have no slope to follow, as in (x - 2)^2 == 0.
MultivariateProblem scaled_problem(const MultivariateProblem& problem, const VariableFrames& frames) {
  std::vector<int> pinned;
  for (int variable = 0; variable < frames.variables(); ++variable) {
    if (is_pinned(frames, variable)) pinned.push_back(variable);
  }
  const auto scaled = [&](const MultivariatePolynomial& polynomial) {
    MultivariatePolynomial whole = frames.scaled(polynomial);
    if (pinned.empty()) return whole;
    MultivariatePolynomial rest;
    for (const auto& [monomial, value] : whole.terms()) {
      if (std::ranges::find_first_of(monomial, pinned) == monomial.end()) rest.add_term(monomial, value);
    }
    return rest;
  };
  MultivariateProblem result = MultivariateProblem::minimize(scaled(problem.minimand()));
  for (const MultivariateConstraint& constraint : problem.constraints())
    result.subject_to({constraint.matrix.transformed(scaled), constraint.relation});
  return result;
}

Eigen::VectorXd as_vector(const std::vector<double>& values) {
  return Eigen::Map<const Eigen::VectorXd>(values.data(), count(values));
}

struct TermSum {
  double value;
  /// The sum of the terms' sizes.
  double size;
};

TermSum exact_sum(const MultivariatePolynomial& polynomial, const std::vector<Rational>& x) {
  Rational sum;
  double size = 0;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Rational term = coefficient;
    for (const int variable : monomial) term *= x[variable];
    sum += term;
    size += std::abs(to_double(term));
  }
  return {to_double(sum), size};
}

}  // namespace

MinimizerSet::MinimizerSet(const MultivariateProblem& problem, const VariableFrames& frames)
    : problem_(problem), frames_(frames), search_(scaled_problem(problem, frames)) {}

double MinimizerSet::tie(double value) const {
  return 1e-9 * std::max(std::abs(value), std::min(1.0, search_.objective_scale()));
}

const MinimizerSet::Member& MinimizerSet::best() const {
  return *std::ranges::min_element(members_, {}, &Member::value);
}

bool MinimizerSet::is_full() const { return count(members_) >= most_members; }

void MinimizerSet::drop_below(double bound) {
  std::erase_if(members_, [&](const Member& member) { return member.value < bound - tie(bound); });
}

void MinimizerSet::clear_weights() {
  for (Member& member : members_) member.weight = 0;
}

std::optional<double> MinimizerSet::value_if_feasible(const std::vector<double>& x) const {
  if (!std::ranges::all_of(x, [](double coordinate) { return std::isfinite(coordinate); })) return std::nullopt;
  std::vector<Rational> point;
  point.reserve(x.size());
  for (const double coordinate : x) point.push_back(exact(coordinate));
  for (const auto& [matrix, relation] : problem_.constraints()) {
    Eigen::MatrixXd values(matrix.size(), matrix.size());
    // Where the terms are huge, the nearest doubles to a feasible point miss by more than the tolerance.
    double tolerance = feasibility;
    for (int i = 0; i < matrix.size(); ++i) {
      for (int j = 0; j <= i; ++j) {
        const TermSum sum = exact_sum(matrix(i, j), point);
        values(i, j) = sum.value;
        tolerance = std::max(tolerance, 1e-15 * sum.size);
      }
    }
    const double least = matrix.size() > 1 ? eigenvalues(values)(0) : values(0, 0);
    if (!(least >= -tolerance) || (relation == Relation::zero && least > tolerance)) return std::nullopt;
  }
  const double value = exact_sum(problem_.minimand(), point).value;
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// Takes each coordinate to a short fraction within the distance, if there is one. Nothing if that is not feasible.
std::optional<MinimizerSet::Member> MinimizerSet::member_at(const Eigen::VectorXd& u, double distance) const {
  std::vector<double> x(u.size());
  for (int k = 0; k < count(x); ++k) {
    const Rational simplest = simplest_between(frames_.x_at(k, u(k) - distance), frames_.x_at(k, u(k) + distance));
    x[k] = to_double(height_bits(simplest) < 15 ? simplest : frames_.x_at(k, u(k)));
  }
  const std::optional<double> value = value_if_feasible(x);
  return value ? std::optional(Member{std::move(x), *value, 0, u}) : std::nullopt;
}

/// Prefers short fractions, so that a corner or a flat minimum comes out as the user would write it.
std::optional<MinimizerSet::Member> MinimizerSet::finished(const LocalSearch::Point& rough, Watch& watch) {
  bool is_discrete = true;
  for (int k = 0; k < frames_.variables(); ++k) is_discrete = is_discrete && frames_.is_two_valued(k);
  if (std::optional<Member> corner = is_discrete ? member_at(as_vector(rough.x), 1e-5) : std::nullopt) return corner;
  const std::optional<std::vector<double>> refined = search_.refine(rough, watch);
  if (!refined) return std::nullopt;
  const Eigen::VectorXd u = as_vector(*refined);
  std::optional<Member> best = member_at(u, 1e-12);
  if (!best) best = member_at(u, 0);
  std::optional<Member> flat = best ? member_at(u, 1e-3) : std::nullopt;
  return best && flat && flat->value <= best->value ? flat : best;
}

MinimizerSet::Member* MinimizerSet::member_near(const Eigen::VectorXd& u, double distance) {
  const auto found =
      std::ranges::find_if(members_, [&](const Member& member) { return (member.u - u).norm() <= distance; });
  return found == members_.end() ? nullptr : &*found;
}

bool MinimizerSet::descend_from(const Eigen::VectorXd& start, double weight, Watch& watch) {
  std::vector<double> first(start.begin(), start.end());
  for (int k = 0; k < count(first); ++k) first[k] = is_pinned(frames_, k) ? 0 : first[k];
  const std::optional<LocalSearch::Point> found =
      search_.polish(std::move(first), weight > 0 ? LocalSearch::Hold::firm : LocalSearch::Hold::loose, watch);
  const double rough_tie = 1e-6 * search_.objective_scale();
  if (!found || (!members_.empty() && found->value > best().value + rough_tie + tie(best().value))) return false;
  if (Member* same = member_near(as_vector(found->x), 1e-6)) {
    same->weight += weight;
    return false;
  }
  std::optional<Member> member = finished(*found, watch);
  if (!member || (!members_.empty() && member->value > best().value + tie(best().value))) return false;
  member->weight = weight;
  std::erase_if(members_, [&](const Member& other) { return other.value > member->value + tie(member->value); });
  const auto equal = std::ranges::find(members_, member->x, &Member::x);
  if (Member* same = equal == members_.end() ? member_near(member->u, 1e-4) : &*equal) {
    member->weight = same->weight += weight;
    if (member->value < same->value) *same = std::move(*member);
    return false;
  }
  if (is_full()) return false;
  members_.insert(std::ranges::upper_bound(members_, member->x, {}, &Member::x), std::move(*member));
  return true;
}

}  // namespace atomopt
