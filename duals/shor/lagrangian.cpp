#include "duals/shor/lagrangian.hpp"

#include <algorithm>
#include <cmath>

#include "duals/check/checker.hpp"
#include "moments/lifting.hpp"
#include "sdp/solver.hpp"

namespace atomopt {
namespace {

/// The order of a constraint's matrix multiplier, or -1 if its plain multiplier among the consequences is all it has.
int localizing_order(const MultivariateConstraint& constraint, int order) {
  const int localizing = order - half_degree(constraint.matrix.degree());
  if (constraint.matrix.size() > 1) return localizing;
  return constraint.relation == Relation::zero || constraint.matrix.degree() < 1 || localizing < 1 ? -1 : localizing;
}

/// A square that an equality gives in lower terms would only make the moment matrix singular.
std::vector<Monomial> lifted_monomials(const std::vector<bool>& two_valued, int order) {
  std::vector<Monomial> monomials = monomials_up_to(count(two_valued), order);
  std::erase_if(monomials, [&](const Monomial& monomial) {
    return std::ranges::adjacent_find(monomial, [&](int a, int b) { return a == b && two_valued[a]; }) !=
           monomial.end();
  });
  return monomials;
}

SdpOutcome solve_multipliers(const SemidefiniteProgram& program, Watch& watch, double tolerance = 1e-8) {
  SdpSettings settings{tolerance};
  settings.multiprecision_work = 1e6;
  settings.confirm_infeasibility = true;
  return solve_program(program, settings, watch);
}

}  // namespace

double multiplier_count(const MultivariateProblem& problem, const Plan& plan) {
  const int variables = variable_count(problem);
  const auto triangle = [](double size) { return size * (size + 1) / 2; };
  const double lifted = monomial_count(variables, plan.order);
  if (lifted > 2000) return HUGE_VAL;
  double total = count(plan.consequences) + triangle(lifted) - monomial_count(variables, 2 * plan.order);
  for (const MultivariateConstraint& constraint : problem.constraints()) {
    const int order = localizing_order(constraint, plan.order);
    if (order >= 0) total += triangle(monomial_count(variables, order) * constraint.matrix.size());
  }
  return total;
}

Lagrangian::Lagrangian(const MultivariateProblem& problem, const MultivariatePolynomial& objective, const Plan& plan,
                       bool capped)
    : problem_(problem), plan_(plan), capped_(capped), magnitudes_(problem) {
  const std::vector<bool> two_valued = two_valued_variables(problem);
  std::vector<Monomial> lifted = lifted_monomials(two_valued, plan.order);
  const int squares = add_gram_block(lifted, MultivariateMatrix::scaled_identity(1, 1));
  localizers_.push_back({no_constraint, std::move(lifted), squares});
  add_lifting_relations();

  // The Gram matrix of the squares takes whatever the other terms leave of the objective.
  AffineBlocks::Column constant;
  for (const auto& [monomial, value] : objective.terms()) subtract(monomial, -value, constant);
  for (const Consequence& consequence : plan.consequences) {
    const Derived derived = derive(problem, consequence);
    const int slot = derived.is_equality
                         ? blocks_.add_slot()
                         : blocks_.entry(blocks_.add_block({magnitudes_.of(derived.polynomial) / 2}), 0, 0);
    multiplier_slots_.push_back(slot);
    AffineBlocks::Column column{{slot, 1}};
    for (const auto& [monomial, value] : derived.polynomial.terms()) subtract(monomial, value, column);
    blocks_.add_unknown(std::move(column));
  }
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const int order = localizing_order(problem.constraints()[index], plan.order);
    if (order >= 0) add_localizer(index, lifted_monomials(two_valued, order));
  }
  AffineBlocks::Column bound{{AffineBlocks::objective, 1}};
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
      exponents.push_back(magnitudes_.of(monomial) + magnitudes_.of(matrix(i, i)) / 2);
  }
  return blocks_.add_block(std::move(exponents));
}

/// A monomial that is no product of two lifted ones must cancel out.
void Lagrangian::subtract(const Monomial& monomial, const Rational& value, AffineBlocks::Column& column) {
  auto found = slots_.find(monomial);
  if (found == slots_.end()) found = slots_.emplace(monomial, std::pair(blocks_.add_zero_slot(), false)).first;
  column[found->second.first] -= found->second.second ? value / 2 : value;
}

/// Where two products of lifted variables are the same monomial, their equality has a multiplier.
void Lagrangian::add_lifting_relations() {
  const std::vector<Monomial>& lifted = localizers_.front().monomials;
  for (int a = 0; a < count(lifted); ++a) {
    for (int b = 0; b <= a; ++b) {
      const int slot = blocks_.entry(0, a, b);
      const auto [place, added] = slots_.try_emplace(times(lifted[a], lifted[b]), slot, a != b);
      if (added) continue;
      AffineBlocks::Column column{{slot, 1}};
      subtract(place->first, a == b ? 1 : 2, column);
      blocks_.add_unknown(std::move(column));
    }
  }
}

void Lagrangian::add_localizer(int constraint, std::vector<Monomial> monomials) {
  const MultivariateMatrix& matrix = problem_.constraints()[constraint].matrix;
  const int size = matrix.size();
  const int rows = count(monomials) * size;
  const int block = add_gram_block(monomials, matrix);
  for (int p = 0; p < rows; ++p) {
    for (int q = 0; q <= p; ++q) {
      AffineBlocks::Column column{{blocks_.entry(block, p, q), 1}};
      expand_product(monomials[p / size], monomials[q / size], matrix(p % size, q % size),
                     [&](const Monomial& monomial, const Rational& value) {
                       subtract(monomial, p == q ? value : 2 * value, column);
                     });
      blocks_.add_unknown(std::move(column));
    }
  }
  localizers_.push_back({constraint, std::move(monomials), block});
}

/// `give` lowers the bound, and goes to the constant square.
LagrangianProof Lagrangian::proof_at(const std::vector<Rational>& unknowns, const Rational& give) const {
  std::vector<Rational> values = blocks_.values(unknowns);
  const Rational bound = values[AffineBlocks::objective] - give;
  values[blocks_.entry(0, 0, 0)] += give;
  LagrangianProof proof{bound};
  if (capped_ && bound > 0) {
    proof.lower.reset();
    for (Rational& value : values) value /= bound;
  }
  for (int k = 0; k < count(multiplier_slots_); ++k) {
    if (values[multiplier_slots_[k]] != 0)
      proof.multipliers.emplace_back(values[multiplier_slots_[k]], plan_.consequences[k]);
  }
  for (const Localizer& localizer : localizers_) {
    const int size =
        localizer.constraint == no_constraint ? 1 : problem_.constraints()[localizer.constraint].matrix.size();
    RationalRows gram(localizer.monomials.size() * size);
    for (int p = 0; p < count(gram); ++p) {
      gram[p].reserve(p + 1);
      for (int q = 0; q <= p; ++q) gram[p].push_back(std::move(values[blocks_.entry(localizer.block, p, q)]));
    }
    proof.grams.push_back({localizer.constraint, localizer.monomials, std::move(gram)});
  }
  return proof;
}

bool Lagrangian::accept(LagrangianProof proof, LagrangianBound& result, Watch& watch) const {
  try {
    verify(problem_, proof, watch);
  } catch (const Rejected&) {
    return false;
  }
  result.proof = std::move(proof);
  return result.proven = true;
}

/// The iterates lie inside the cone, so as a rule they are a proof as they stand. Where the cone has no interior,
/// only multipliers that are simple fractions can be.
bool Lagrangian::make_exact(const std::vector<Rational>& unknowns, LagrangianBound& result, Watch& watch) const {
  LagrangianProof direct = proof_at(unknowns, 0);
  const Rational bound = direct.lower.value_or(1);
  if (accept(std::move(direct), result, watch)) return true;
  const Rational give = power_of_two(binary_exponent(abs(bound) + 1) - 26);
  if (accept(proof_at(unknowns, give), result, watch)) return true;
  for (const int denominator : {12, 5040, 1000000}) {
    std::vector<Rational> simple = unknowns;
    for (Rational& value : simple) value = round_to_grid(value * denominator, 0, Rounding::nearest) / denominator;
    const Rational simple_bound = blocks_.values(simple)[AffineBlocks::objective];
    if (accept(proof_at(simple, simple_bound - bound + give), result, watch)) return true;
  }
  return false;
}

Rows Lagrangian::moments_from(const Rows& dual) const {
  const int size = variable_count(problem_) + 1;
  const std::vector<int> rows = blocks_.kept_rows(0);
  if (rows.empty() || rows.front() != 0) return {};
  const auto exponent = [&](int k) { return magnitudes_.of(localizers_.front().monomials[rows[k]]); };
  Rows moments(size, std::vector<double>(size));
  for (int i = 0; i < count(rows) && rows[i] < size; ++i) {
    for (int j = 0; j <= i; ++j)
      moments[rows[i]][rows[j]] = moments[rows[j]][rows[i]] = std::scalbln(dual[i][j], exponent(i) + exponent(j));
  }
  return moments;
}

LagrangianBound Lagrangian::solve(bool prove, Watch& watch) {
  if (!blocks_.presolve(watch)) return {BoundStatus::no_bound};
  if (blocks_.objective_is_free()) return {BoundStatus::infeasible};
  const SemidefiniteProgram plain = blocks_.program(0);
  const SdpOutcome outcome = solve_multipliers(plain, watch);
  LagrangianBound result{outcome.status == SdpStatus::dual_infeasible ? BoundStatus::infeasible
                                                                      : BoundStatus::no_bound};
  result.dependent = blocks_.dependent_count();
  if (outcome.status == SdpStatus::dual_infeasible || outcome.status == SdpStatus::primal_infeasible) return result;
  result.status = BoundStatus::undecided;
  if (outcome.dual.empty()) return result;
  result.moments = moments_from(outcome.dual.front());
  if (!prove) return result;

  if (!make_exact(outcome.x, result, watch) && outcome.error() < 1e-4) {
    for (const long exponent : {-30L, -24L}) {
      const SdpOutcome inside =
          solve_multipliers(blocks_.program(power_of_two(binary_exponent(abs(outcome.value) + 1) + exponent)), watch);
      if (!inside.dual.empty() && accept(proof_at(inside.x, 0), result, watch)) break;
    }
  }
  // Large terms that cancel can hide an infeasible point under the tolerance.
  for (const double tolerance : {1e-20, 1e-50}) {
    if (result.proven || outcome.status != SdpStatus::optimal) break;
    const SdpOutcome fine = solve_multipliers(plain, watch, tolerance);
    if (fine.status == SdpStatus::optimal && make_exact(fine.x, result, watch))
      result.moments = moments_from(fine.dual.front());
  }
  if (!result.proven && outcome.error() > 1e-6) return result;
  if (!result.proven) result.proof = proof_at(outcome.x, 0);
  result.status = result.proof.lower ? BoundStatus::bounded : BoundStatus::infeasible;
  return result;
}

LagrangianBound lagrangian_bound(const MultivariateProblem& problem, const Plan& plan, Watch& watch) {
  LagrangianBound result = Lagrangian(problem, problem.minimand(), plan).solve(true, watch);
  if (result.status == BoundStatus::bounded) return result;
  // Multipliers that fail the objective may still show that the constraints contradict each other.
  LagrangianBound refutation =
      problem.constraints().empty() ? LagrangianBound() : Lagrangian(problem, 0, plan, true).solve(true, watch);
  if (refutation.status == BoundStatus::infeasible && refutation.proven) return refutation;
  if (result.status == BoundStatus::infeasible) result.status = BoundStatus::undecided;
  return result;
}

}  // namespace atomopt
