#include "duals/shor/cliques.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "model/numbers/numbers.hpp"
#include "moments/lifting.hpp"
#include "moments/variable_frames.hpp"

namespace atomopt {
namespace {

constexpr int largest_clique = 60;

bool lies_in(const std::vector<int>& variables, const Clique& clique) {
  return std::includes(clique.begin(), clique.end(), variables.begin(), variables.end());
}

}  // namespace

Cliques single_clique(int variables) {
  Clique all(variables);
  std::iota(all.begin(), all.end(), 0);
  return {all};
}

Cliques find_cliques(const MultivariateProblem& problem) {
  const int variables = variable_count(problem);
  // Each variable is its own neighbour.
  std::vector<std::set<int>> neighbours(variables);
  const auto join = [&](std::vector<int> group) {
    group.erase(std::unique(group.begin(), group.end()), group.end());
    for (const int variable : group) neighbours[variable].insert(group.begin(), group.end());
  };
  std::set<int> left;
  for (int variable = 0; variable < variables; ++variable) join({*left.insert(variable).first});
  for (const auto& term : problem.objective().terms()) join(term.first);
  for (const MultivariateConstraint& constraint : problem.constraints()) {
    const std::vector<int> used = variables_of(constraint.matrix);
    if (count(used) > largest_clique) return single_clique(variables);
    join(used);
  }
  // Eliminates the variable with the fewest neighbours, which then all meet.
  Cliques cliques;
  while (!left.empty()) {
    const int next = *std::ranges::min_element(left, {}, [&](int variable) { return neighbours[variable].size(); });
    const Clique clique(neighbours[next].begin(), neighbours[next].end());
    if (count(clique) > largest_clique) return single_clique(variables);
    join(clique);
    for (const int variable : clique) neighbours[variable].erase(next);
    left.erase(next);
    if (std::ranges::none_of(cliques, [&](const Clique& known) { return lies_in(clique, known); }))
      cliques.push_back(clique);
  }
  return cliques.empty() ? single_clique(0) : cliques;
}

const Clique& clique_of(const Cliques& cliques, const MultivariateMatrix& matrix) {
  const std::vector<int> used = variables_of(matrix);
  return *std::ranges::find_if(cliques, [&](const Clique& clique) { return lies_in(used, clique); });
}

std::vector<Monomial> monomials_in(const Clique& clique, int degree) {
  std::vector<Monomial> monomials = monomials_up_to(count(clique), degree);
  for (Monomial& monomial : monomials) {
    for (int& variable : monomial) variable = clique[variable];
  }
  return monomials;
}

}  // namespace atomopt
