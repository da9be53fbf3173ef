// Turns the solver's multipliers into a proof.
#include <algorithm>

#include "duals/shor/facial_reduction.hpp"
#include "duals/shor/lagrangian.hpp"
#include "model/numbers/real.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

/// Raises the diagonal of a block until it is definite, with room for the rounding of its least eigenvalue.
void make_definite(const AffineBlocks& blocks, int block, std::vector<Rational>& values) {
  const std::vector<long>& exponents = blocks.exponents(block);
  const int size = count(exponents);
  if (size == 1) {
    Rational& value = values[blocks.entry(block, 0, 0)];
    value = std::max(value, Rational(0));
    return;
  }
  const Eigen::MatrixXd scaled = Eigen::MatrixXd::NullaryExpr(size, size, [&](Eigen::Index i, Eigen::Index j) {
    return std::scalbln(to_double(values[blocks.entry(block, static_cast<int>(i), static_cast<int>(j))]),
                        exponents[i] + exponents[j]);
  });
  const double shift = 32 * size * unit_roundoff<double>() * scaled.norm() - eigenvalues(scaled)(0);
  for (int i = 0; i < size && shift > 0 && std::isfinite(shift); ++i)
    values[blocks.entry(block, i, i)] += exact(shift) * power_of_two(-2 * exponents[i]);
}

/// The bound that the terms of the proof give together with the floor of their rest in the box.
std::optional<Rational> bound_with_rest(const MultivariateProblem& problem, const LagrangianProof& proof,
                                        Watch& watch) {
  const std::optional<Rational> floor = floor_in_box(rest_of(problem, proof, watch), proof.center, proof.box);
  if (!floor) return std::nullopt;
  const Rational bound = proof.lower.value() + *floor;
  return round_to_grid(bound, binary_exponent(bound) - 64, Rounding::down);
}

bool is_accepted(const MultivariateProblem& problem, const LagrangianProof& proof, Watch& watch) {
  try {
    verify(problem, proof, watch);
    return true;
  } catch (const Rejected&) {
    return false;
  } catch (const PastLimit&) {
    return false;
  }
}

/// Whether the proof loses no more against the solver's value than the solver's own error would.
bool is_close(const LagrangianBound& result, const Rational& value) {
  return result.proven && (!result.proof.lower || value - *result.proof.lower <= (abs(value) + 1) / 10'000'000);
}

}  // namespace

/// `give` lowers the bound, and goes to the constant square.
LagrangianProof Lagrangian::proof_of(std::vector<Rational> values, const Rational& give) const {
  const Rational bound = values[bound_slot_] - give;
  values[blocks_.entry(0, 0, 0)] += give;
  LagrangianProof proof{bound};
  proof.center = frames_.center();
  if (capped_ && bound > 0) {
    proof.lower.reset();
    for (Rational& value : values) value /= bound;
  }
  bool uses_box = false;
  for (int k = 0; k < count(multiplier_slots_); ++k) {
    if (values[multiplier_slots_[k]] == 0) continue;
    for (const Consequence& consequence : plan_.cuts[k])
      proof.multipliers.emplace_back(values[multiplier_slots_[k]], consequence);
    uses_box = uses_box || plan_.cuts[k].front().kind == Consequence::Kind::sides;
  }
  for (int k = 0; k < count(plan_.bases); ++k) {
    const GramBasis& basis = plan_.bases[k];
    const int block = gram_blocks_[k];
    GramTerm term{basis.constraint, {}, {}, basis.between};
    // A row of zeros would keep the checker from its fast test of definiteness.
    const bool is_scalar = blocks_.exponents(block).size() == basis.monomials.size();
    std::vector<int> rows;
    for (int p = 0; p < count(blocks_.exponents(block)); ++p) {
      if (is_scalar && values[blocks_.entry(block, p, p)] == 0) continue;
      rows.push_back(p);
      if (is_scalar) term.monomials.push_back(basis.monomials[p]);
      std::vector<Rational>& row = term.gram.emplace_back();
      for (const int q : rows) row.push_back(std::move(values[blocks_.entry(block, p, q)]));
    }
    if (!is_scalar) term.monomials = basis.monomials;
    uses_box = uses_box || basis.between;
    proof.grams.push_back(std::move(term));
  }
  if (uses_box) proof.box = frames_.box();
  return proof;
}

/// Takes the proof if it holds and is better than the one in hand.
bool Lagrangian::accept(LagrangianProof proof, LagrangianBound& result, Watch& watch) const {
  if ((result.proven && proof.lower && proof.lower <= result.proof.lower) || !is_accepted(problem_, proof, watch))
    return false;
  result.proof = std::move(proof);
  return result.proven = true;
}

/// In a box any multipliers give a proof: what is needed to make them semidefinite is taken from the bound.
bool Lagrangian::accept_in_box(std::vector<Rational> values, LagrangianBound& result, Watch& watch) const {
  if (capped_ || !std::ranges::all_of(frames_.box(), &VariableRange::is_finite)) return false;
  for (int block = 0; block < blocks_.block_count(); ++block) make_definite(blocks_, block, values);
  LagrangianProof proof = proof_of(std::move(values));
  proof.box = frames_.box();
  proof.lower = bound_with_rest(problem_, proof, watch);
  return proof.lower && accept(std::move(proof), result, watch);
}

/// The iterates lie inside the cone, so as a rule they are a proof as they stand. Where the cone has no interior,
/// only multipliers that are simple fractions can be.
bool Lagrangian::make_exact(const AffineBlocks& blocks, const AffineSolution& solution, LagrangianBound& result,
                            Watch& watch) const {
  if (solution.duals.empty()) return false;
  const std::vector<Rational> values = blocks.values(solution.unknowns);
  const Rational& bound = values[bound_slot_];
  if (accept(proof_of(values), result, watch)) return true;
  if (accept_in_box(values, result, watch) && is_close(result, bound)) return true;
  const Rational give = power_of_two(binary_exponent(abs(bound) + 1) - 26);
  if (accept(proof_of(values, give), result, watch)) return true;
  for (const int denominator : {12, 5040, 1000000}) {
    std::vector<Rational> simple = solution.unknowns;
    for (Rational& value : simple) value = round_to_grid(value * denominator, 0, Rounding::nearest) / denominator;
    const std::vector<Rational> simple_values = blocks.values(simple);
    if (accept(proof_of(simple_values, simple_values[bound_slot_] - bound + give), result, watch)) return true;
  }
  return false;
}

/// Solves again with a margin, if the solution itself gives no proof.
bool Lagrangian::prove_inside(const AffineBlocks& blocks, const AffineSolution& solution, LagrangianBound& result,
                              Watch& watch) const {
  if (make_exact(blocks, solution, result, watch)) return true;
  if (result.proven || solution.error >= 1e-4) return false;
  const long size = binary_exponent(abs(blocks.values(solution.unknowns)[bound_slot_]) + 1);
  for (const long exponent : {-30L, -24L}) {
    const AffineSolution inside =
        maximize_objective(blocks, power_of_two(size + exponent), multiplier_settings(), watch);
    if (inside.error >= 1e-4) break;
    if (accept(proof_of(blocks.values(inside.unknowns)), result, watch)) return true;
  }
  return false;
}

void Lagrangian::prove_bound(const AffineSolution& solution, LagrangianBound& result, Watch& watch) const {
  const bool is_boxed = std::ranges::all_of(frames_.box(), &VariableRange::is_finite);
  if (prove_inside(blocks_, solution, result, watch) && (result.estimate || is_boxed || capped_)) return;
  // More exact multipliers cannot bound an unbounded problem, nor refute a feasible one.
  if (solution.error > 1e-4 || (capped_ && result.estimate.value_or(0) < 0.5)) return;
  for (const int digits : {19, 50}) {
    if (is_boxed) break;
    AffineBlocks face = blocks_;
    if (!reduce_to_face(face, digits, watch)) continue;
    if (prove_inside(face, maximize_objective(face, 0, multiplier_settings(), watch), result, watch)) return;
  }
  // Large terms that cancel can hide an infeasible point under the tolerance.
  for (const double tolerance : {1e-18, 1e-50}) {
    if (solution.status != SdpStatus::optimal) return;
    const AffineSolution fine = maximize_objective(blocks_, 0, multiplier_settings(tolerance), watch);
    if (fine.status != SdpStatus::optimal || !make_exact(blocks_, fine, result, watch)) continue;
    result.moments = moments_from(fine.duals);
    return;
  }
}

LagrangianBound termwise_bound(const MultivariateProblem& problem, const VariableFrames& frames, Watch& watch) {
  LagrangianProof proof{Rational(0), {}, {}, frames.center(), frames.box()};
  proof.lower = bound_with_rest(problem, proof, watch);
  if (!proof.lower || !is_accepted(problem, proof, watch)) return {};
  return {BoundStatus::bounded, std::move(proof), true};
}

}  // namespace atomopt
