#include "duals/shor/plan.hpp"

#include <algorithm>
#include <set>

#include "model/support/random.hpp"
#include "moments/lifting.hpp"

namespace atomopt {
namespace {

constexpr int most_lifted = 2000;
constexpr double most_candidates = 2e5;
constexpr double most_lifted_entries = 3e5;

/// The order of a constraint's matrix multiplier, or -1 if its plain multiplier among the cuts is all it has.
int localizing_order(const MultivariateConstraint& constraint, int order) {
  const int localizing = order - half_degree(constraint.matrix.degree());
  if (constraint.matrix.size() > 1) return localizing;
  return constraint.relation == Relation::zero || constraint.matrix.degree() < 1 || localizing < 1 ? -1 : localizing;
}

/// A square that an equality gives in lower terms would only make the moment matrix singular.
std::vector<Monomial> lifted_monomials(const VariableFrames& frames, const Clique& clique, int order) {
  std::vector<Monomial> monomials = monomials_in(clique, order);
  std::erase_if(monomials, [&](const Monomial& monomial) {
    return std::ranges::adjacent_find(monomial, [&](int a, int b) { return a == b && frames.is_two_valued(a); }) !=
           monomial.end();
  });
  return monomials;
}

/// Without constraints, a monomial of a square lies in half the Newton polytope of f - gamma. This drops those that one
/// of a hundred planes cuts off, and the presolve finds most of the rest.
void prune_by_newton_polytope(std::vector<Monomial>& monomials, const MultivariatePolynomial& objective,
                              int variables) {
  Random random;
  std::vector<int> normal(variables);
  const auto height = [&](const Monomial& monomial) {
    int sum = 0;
    for (const int variable : monomial) sum += normal[variable];
    return sum;
  };
  for (int plane = 0; plane < 100; ++plane) {
    for (int& entry : normal) entry = random.between(-1 - plane / 30, 1 + plane / 20);
    int top = 0;
    for (const auto& term : objective.terms()) top = std::max(top, height(term.first));
    std::erase_if(monomials, [&](const Monomial& monomial) { return 2 * height(monomial) > top; });
  }
}

/// The changes of sign that leave some polynomials as they are. Squares need not mix monomials that they tell apart.
class SignSymmetry {
 public:
  void respect(const MultivariateMatrix& matrix, const VariableFrames& frames) {
    for (int k = 0; k < matrix.size() * matrix.size(); ++k) {
      const MultivariatePolynomial centered = frames.centered(matrix(k / matrix.size(), k % matrix.size()));
      for (const auto& term : centered.terms()) {
        if (const std::set<int> odd = class_of(term.first); !odd.empty()) echelon_.emplace(*odd.begin(), odd);
      }
    }
  }

  std::vector<GramBasis> split(const GramBasis& basis) const {
    std::map<std::set<int>, GramBasis> classes;
    for (const Monomial& monomial : basis.monomials)
      classes.try_emplace(class_of(monomial), GramBasis{basis.constraint, basis.between})
          .first->second.monomials.push_back(monomial);
    std::vector<GramBasis> parts;
    parts.reserve(classes.size());
    for (auto& each : classes) parts.push_back(std::move(each.second));
    return parts;
  }

 private:
  /// The variables of odd exponent, reduced modulo 2 by those of the terms.
  std::set<int> class_of(const Monomial& monomial) const {
    std::set<int> odd;
    const auto flip = [&](int variable) {
      if (odd.erase(variable) == 0) odd.insert(variable);
    };
    std::ranges::for_each(monomial, flip);
    for (const auto& [lead, row] : echelon_) {
      if (odd.contains(lead)) std::ranges::for_each(row, flip);
    }
    return odd;
  }

  std::map<int, std::set<int>> echelon_;
};

/// False if the plan is too large to build.
bool measure(Plan& plan, const MultivariateProblem& problem) {
  for (const GramBasis& basis : plan.bases) {
    const double rows =
        count(basis.monomials) *
        (basis.constraint == no_constraint ? 1.0 : problem.constraints()[basis.constraint].matrix.size());
    if (count(basis.monomials) > most_lifted) return false;
    plan.gram_entries += rows * (rows + 1) / 2;
  }
  if (plan.order == 1) {
    plan.moments = monomial_count(count(plan.bases.front().monomials) - 1, 2);
    return true;
  }
  if (plan.gram_entries > most_lifted_entries) return false;
  std::set<Monomial> products;
  for (const GramBasis& basis : plan.bases) {
    for (int a = 0; basis.is_plain() && a < count(basis.monomials); ++a) {
      for (int b = 0; b <= a; ++b) products.insert(times(basis.monomials[a], basis.monomials[b]));
    }
  }
  plan.moments = count(products);
  return true;
}

}  // namespace

Derived derive_cut(const MultivariateProblem& problem, const VariableBox& box, const Cut& cut) {
  Derived sum = derive(problem, box, cut.front());
  for (int k = 1; k < count(cut); ++k) sum.polynomial += derive(problem, box, cut[k]).polynomial;
  return sum;
}

std::vector<int> linearly_bounded(const MultivariateProblem& problem, const VariableFrames& frames) {
  std::set<int> bounded;
  for (const MultivariateConstraint& constraint : problem.constraints()) {
    if (constraint.matrix.degree() != 1) continue;
    for (const int variable : variables_of(constraint.matrix)) {
      if (frames.box()[variable].is_finite() && !frames.is_two_valued(variable)) bounded.insert(variable);
    }
  }
  return {bounded.begin(), bounded.end()};
}

std::optional<Plan> plan_squares(const MultivariateProblem& problem, const VariableFrames& frames,
                                 const Cliques& cliques, int order, Localizers localizers) {
  const bool is_free = problem.constraints().empty() && order > 1;
  Plan plan{order};
  for (const Clique& clique : cliques) {
    if (monomial_count(count(clique), order) > (is_free ? most_candidates : most_lifted)) return std::nullopt;
    plan.bases.push_back({no_constraint, {}, lifted_monomials(frames, clique, order)});
    if (is_free) prune_by_newton_polytope(plan.bases.back().monomials, problem.objective(), frames.variables());
  }
  SignSymmetry symmetry;
  const std::vector<int> boxed =
      localizers == Localizers::box && order > 1 ? linearly_bounded(problem, frames) : std::vector<int>();
  for (const int variable : boxed) {
    const MultivariateMatrix sides = weight_of(problem, frames.box(), no_constraint, variable);
    plan.bases.push_back({no_constraint, variable, lifted_monomials(frames, clique_of(cliques, sides), order - 1)});
    symmetry.respect(sides, frames);
  }
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const MultivariateMatrix& matrix = problem.constraints()[index].matrix;
    const std::vector<int> used = variables_of(matrix);
    const bool is_side = matrix.size() == 1 && matrix.degree() == 1 && used.size() == 1;
    if (is_side && std::ranges::binary_search(boxed, used.front())) continue;
    if (order > 1) symmetry.respect(matrix, frames);
    if (const int localizing = localizing_order(problem.constraints()[index], order); localizing >= 0)
      plan.bases.push_back({index, {}, lifted_monomials(frames, clique_of(cliques, matrix), localizing)});
  }
  if (order > 1) {
    symmetry.respect(MultivariateMatrix::scaled_identity(problem.objective(), 1), frames);
    for (const GramBasis& whole : std::exchange(plan.bases, {})) {
      for (GramBasis& part : symmetry.split(whole)) plan.bases.push_back(std::move(part));
    }
  }
  return measure(plan, problem) ? std::optional(std::move(plan)) : std::nullopt;
}

}  // namespace atomopt
