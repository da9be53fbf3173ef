#include "duals/shor/linear_equalities.hpp"

#include <algorithm>

namespace atomopt {

void drop_determined_variables(Plan& plan, const MultivariateProblem& problem, const VariableFrames& frames) {
  // Elimination in doubles will do, since a wrong choice of squares can only weaken the bound.
  const int size = frames.variables() + 1;
  std::vector<bool> is_determined(frames.variables());
  for (const auto& [matrix, relation] : problem.constraints()) {
    if (relation != Relation::zero || matrix.degree() != 1) continue;
    if (plan.substitution.size() == 0) plan.substitution.setIdentity(size, size);
    const MultivariatePolynomial equality = frames.scaled(matrix(0, 0));
    Eigen::RowVectorXd row = Eigen::RowVectorXd::Zero(size);
    double largest = 0;
    for (const auto& [monomial, value] : equality.terms()) {
      row += to_double(value) * plan.substitution.row(monomial.empty() ? 0 : monomial.front() + 1);
      largest = std::max(largest, std::abs(to_double(value)));
    }
    Eigen::Index variable = 0;
    if (!(row.tail(size - 1).cwiseAbs().maxCoeff(&variable) > 1e-9 * largest)) continue;
    plan.substitution -= Eigen::VectorXd(plan.substitution.col(variable + 1)) * (row / row(variable + 1));
    is_determined[variable] = true;
  }
  const auto holds_one = [&](const Monomial& monomial) {
    return std::ranges::any_of(monomial, [&](int variable) { return is_determined[variable]; });
  };
  for (GramBasis& basis : plan.bases) std::erase_if(basis.monomials, holds_one);
}

void restore_determined_variables(MomentMatrix& moments, const Plan& plan) {
  const Eigen::Index size = plan.substitution.rows();
  if (size == 0) return;
  moments.basis.resize(size);
  moments.values = plan.substitution * moments.values.topLeftCorner(size, size) * plan.substitution.transpose();
}

}  // namespace atomopt
