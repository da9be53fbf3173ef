// Builds the semidefinite program of a plan and solves it.
#include "duals/shor/lagrangian.hpp"

#include <algorithm>

#include "duals/shor/linear_equalities.hpp"
#include "moments/lifting.hpp"

namespace atomopt {

constexpr long multiplier_price_exponent = -18;

SdpSettings multiplier_settings(std::optional<double> fine_tolerance) {
  SdpSettings settings{fine_tolerance.value_or(1e-8)};
  settings.multiprecision_work = fine_tolerance ? 1e6 : 2e6;
  settings.confirm_infeasibility = true;
  if (!fine_tolerance) {
    settings.most_digits = 31;
    settings.good_enough = 1e-7;
  }
  return settings;
}

Lagrangian::Lagrangian(const MultivariateProblem& problem, const VariableFrames& frames,
                       const MultivariatePolynomial& objective, const Plan& plan, bool capped)
    : problem_(problem), frames_(frames), plan_(plan), capped_(capped) {
  for (const GramBasis& basis : plan.bases) {
    if (basis.is_plain()) add_squares(basis);
  }
  // The Gram matrices of the squares take whatever the other terms leave of the objective.
  AffineBlocks::Column constant;
  const MultivariatePolynomial centered_objective = frames.centered(objective);
  for (const auto& [monomial, value] : centered_objective.terms()) subtract(monomial, -value, constant);
  for (const Cut& cut : plan.cuts) {
    const Derived derived = derive_cut(problem, frames.box(), cut);
    const MultivariatePolynomial centered = frames.centered(derived.polynomial);
    const int slot = derived.is_equality ? blocks_.add_slot()
                                         : blocks_.entry(blocks_.add_block({frames.size_of(centered) / 2}), 0, 0);
    multiplier_slots_.push_back(slot);
    AffineBlocks::Column column{{slot, 1}};
    // Cuts and linear equalities can force other cuts to 0, so that the moments have no interior and the multipliers
    // grow without end. A small price on them prevents that, and is no part of the bound.
    if (plan.substitution.size() > 0 && !derived.is_equality && cut.front().kind == Consequence::Kind::sides)
      column[AffineBlocks::objective] = -power_of_two(frames.size_of(centered) + multiplier_price_exponent);
    for (const auto& [monomial, value] : centered.terms()) subtract(monomial, value, column);
    blocks_.add_unknown(std::move(column));
  }
  for (const GramBasis& basis : plan.bases) {
    if (!basis.is_plain()) add_localizer(basis);
  }
  AffineBlocks::Column bound{{AffineBlocks::objective, 1}, {bound_slot_, 1}};
  subtract({}, 1, bound);
  if (capped) {
    const int cap = blocks_.entry(blocks_.add_block({0}), 0, 0);
    constant[cap] = 1;
    bound[cap] = -1;
  }
  blocks_.add_unknown(std::move(bound));
  blocks_.set_constant(std::move(constant));
}

int Lagrangian::add_gram_block(const std::vector<Monomial>& monomials, const MultivariateMatrix& matrix) {
  std::vector<long> exponents;
  for (const Monomial& monomial : monomials) {
    for (int i = 0; i < matrix.size(); ++i)
      exponents.push_back(frames_.size_of(monomial) + frames_.size_of(matrix(i, i)) / 2);
  }
  return gram_blocks_.emplace_back(blocks_.add_block(std::move(exponents)));
}

/// A monomial that is no product of two lifted ones must cancel out.
void Lagrangian::subtract(const Monomial& monomial, const Rational& value, AffineBlocks::Column& column) {
  auto found = slots_.find(monomial);
  if (found == slots_.end()) found = slots_.emplace(monomial, std::pair(blocks_.add_zero_slot(), false)).first;
  column[found->second.first] -= found->second.second ? value / 2 : value;
}

/// Where two products of lifted variables are the same monomial, their equality has a multiplier.
void Lagrangian::add_squares(const GramBasis& basis) {
  const std::vector<Monomial>& lifted = basis.monomials;
  const int block = add_gram_block(lifted, MultivariateMatrix::scaled_identity(1, 1));
  for (int a = 0; a < count(lifted); ++a) {
    for (int b = 0; b <= a; ++b) {
      const int slot = blocks_.entry(block, a, b);
      const auto [place, added] = slots_.try_emplace(times(lifted[a], lifted[b]), slot, a != b);
      if (added) continue;
      AffineBlocks::Column column{{slot, 1}};
      subtract(place->first, a == b ? 1 : 2, column);
      blocks_.add_unknown(std::move(column));
    }
  }
}

void Lagrangian::add_localizer(const GramBasis& basis) {
  const MultivariateMatrix matrix =
      weight_of(problem_, frames_.box(), basis.constraint, basis.between)
          .transformed([&](const MultivariatePolynomial& entry) { return frames_.centered(entry); });
  const int size = matrix.size();
  const int rows = count(basis.monomials) * size;
  const int block = add_gram_block(basis.monomials, matrix);
  for (int p = 0; p < rows; ++p) {
    for (int q = 0; q <= p; ++q) {
      AffineBlocks::Column column{{blocks_.entry(block, p, q), 1}};
      expand_product(basis.monomials[p / size], basis.monomials[q / size], matrix(p % size, q % size),
                     [&](const Monomial& monomial, const Rational& value) {
                       subtract(monomial, p == q ? value : 2 * value, column);
                     });
      blocks_.add_unknown(std::move(column));
    }
  }
}

/// Where the program has no moment of a product, its factors count as independent.
MomentMatrix Lagrangian::moments_from(const std::vector<Eigen::MatrixXd>& duals) const {
  constexpr int most_rows = 300;
  MomentMatrix moments{monomials_up_to(frames_.variables(), 1)};
  std::map<Monomial, double> known{{{}, 1}};
  std::set<std::pair<int, Monomial>> higher;
  for (int k = 0; k < count(plan_.bases) && plan_.bases[k].is_plain(); ++k) {
    const std::vector<Monomial>& lifted = plan_.bases[k].monomials;
    const std::vector<int> rows = blocks_.kept_rows(gram_blocks_[k]);
    for (int i = 0; i < count(rows); ++i) {
      if (lifted[rows[i]].size() > 1) higher.emplace(count(lifted[rows[i]]), lifted[rows[i]]);
      for (int j = 0; j <= i; ++j)
        known.try_emplace(times(lifted[rows[i]], lifted[rows[j]]), duals[gram_blocks_[k]](i, j));
    }
  }
  if (count(higher) <= most_rows) {
    for (const auto& monomial : higher) moments.basis.push_back(monomial.second);
  }
  const auto moment = [&](const Monomial& monomial, double otherwise) {
    const auto found = known.find(monomial);
    return found == known.end() ? otherwise : found->second;
  };
  const std::vector<Monomial>& basis = moments.basis;
  moments.values.resize(count(basis), count(basis));
  for (int i = 0; i < count(basis); ++i) {
    for (int j = 0; j <= i; ++j) {
      const double independent = j == 0 ? 0 : moments.values(i, 0) * moments.values(j, 0) + (i == j ? 1 : 0);
      moments.values(i, j) = moments.values(j, i) = moment(times(basis[i], basis[j]), independent);
    }
  }
  restore_determined_variables(moments, plan_);
  return moments.values.allFinite() ? moments : MomentMatrix();
}

LagrangianBound Lagrangian::solve(bool prove, Watch& watch) {
  if (!blocks_.presolve(watch)) return {BoundStatus::no_bound};
  if (blocks_.objective_is_free()) return {BoundStatus::infeasible};
  const AffineSolution solution = maximize_objective(blocks_, 0, multiplier_settings(), watch);
  LagrangianBound result{solution.status == SdpStatus::dual_infeasible ? BoundStatus::infeasible
                                                                       : BoundStatus::no_bound};
  result.order = plan_.order;
  result.dependent = blocks_.dependent_count();
  if (solution.status == SdpStatus::dual_infeasible || solution.status == SdpStatus::primal_infeasible) return result;
  result.status = BoundStatus::undecided;
  if (solution.duals.empty()) return result;
  result.moments = moments_from(solution.duals);
  std::vector<Rational> values = blocks_.values(solution.unknowns);
  if (solution.error <= 1e-6) result.estimate = to_double(values[bound_slot_]);
  if (!prove) return result;

  prove_bound(solution, result, watch);
  if (!result.proven && !result.estimate) return result;
  if (!result.proven) result.proof = proof_of(std::move(values));
  result.status = result.proof.lower ? BoundStatus::bounded : BoundStatus::infeasible;
  return result;
}

LagrangianBound lagrangian_bound(const MultivariateProblem& problem, const VariableFrames& frames, const Plan& plan,
                                 Watch& watch) {
  LagrangianBound result = Lagrangian(problem, frames, problem.minimand(), plan).solve(true, watch);
  if (result.status == BoundStatus::bounded && result.estimate) return result;
  // Multipliers that fail the objective may still show that the constraints contradict each other.
  LagrangianBound refutation =
      problem.constraints().empty() ? LagrangianBound() : Lagrangian(problem, frames, 0, plan, true).solve(true, watch);
  if (refutation.status == BoundStatus::infeasible && refutation.proven) return refutation;
  if (result.status == BoundStatus::infeasible) result.status = BoundStatus::undecided;
  return result;
}

}  // namespace atomopt
