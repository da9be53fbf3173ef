#include "duals/cover/feasible.hpp"

#include "duals/cover/profile.hpp"
#include "duals/cover/sign_chart.hpp"
#include "model/problem/problem_parts.hpp"

namespace atomopt {

std::vector<FeasiblePart> feasible_parts(const Problem& whole, Watch& watch) {
  watch.enter("isolating the boundary");
  const Problem constraints = with_minimand(whole, Polynomial::variable());
  const Reshaping reshaping = Reshaping::suited_to(constraints);
  const Problem problem = reshaping.applied_to(constraints);
  SignChecker signs(problem, watch);
  const std::vector<Condition> conditions = conditions_of(problem, signs);
  Rational reach = 1;
  for (const Condition& condition : conditions) reach = std::max(reach, root_bound(condition.polynomial));
  SignChart chart(conditions, Condition(), -reach, reach, watch);

  Profile profile;
  for (const auto& gap : chart.gaps) profile.gaps.push_back({!gap.violated});
  for (int k = 0; k < count(chart.points); ++k) {
    const bool holds = !chart.points[k].violated;
    const bool is_end = profile.gaps[k].feasible != holds || profile.gaps[k + 1].feasible != holds;
    profile.points.push_back({is_end ? chart.position(k, watch, reshaping.frame) : Rational(), holds});
  }
  return profile.feasible_parts();
}

bool has_cheap_boundary(const Problem& problem) {
  return std::ranges::all_of(problem.constraints(), [](const Constraint& constraint) {
    return constraint.matrix.size() <= 60 && constraint.matrix.size() * constraint.matrix.degree() <= 200;
  });
}

}  // namespace atomopt
