// Verifies proofs in one variable.
#include <algorithm>

#include "check/box.hpp"
#include "check/checker.hpp"
#include "check/signs.hpp"
#include "check/taylor_pieces.hpp"
#include "model/polynomial/algebra.hpp"

namespace atomopt {
namespace {

/// A null end is infinite.
struct Extent {
  const Rational* from = nullptr;
  const Rational* to = nullptr;
};

Extent extent_of(const Piece& piece) {
  if (const auto* taylor = std::get_if<TaylorPiece>(&piece)) return {&taylor->from, &taylor->to};
  if (const auto* signs = std::get_if<SignPiece>(&piece)) return {&signs->bracket.from, &signs->bracket.to};
  if (const auto* grid = std::get_if<GridPiece>(&piece)) return {&grid->from, &grid->to};
  const auto& ray = std::get<RayPiece>(piece);
  return ray.direction < 0 ? Extent{nullptr, &ray.start} : Extent{&ray.start, nullptr};
}

bool covers(const std::vector<Piece>& pieces, const Box& box) {
  std::vector<Extent> extents(pieces.size());
  std::ranges::transform(pieces, extents.begin(), extent_of);
  std::ranges::sort(extents, [](const Extent& a, const Extent& b) {
    return b.from != nullptr && (a.from == nullptr || *a.from < *b.from);
  });
  // Every point of the box left of `reach` is covered; null is minus infinity.
  const Rational* reach = box.from ? &box.from->position : nullptr;
  for (const Extent& extent : extents) {
    if (extent.from != nullptr && (reach == nullptr || *extent.from > *reach)) return false;
    if (extent.to == nullptr || (box.to && *extent.to >= box.to->position)) return true;
    if (reach == nullptr || *extent.to > *reach) reach = extent.to;
  }
  return false;
}

void verify_cover(const Problem& problem, const std::vector<Piece>& pieces, const Rational* lower, SignChecker& signs,
                  Watch& watch) {
  if (lower != nullptr && problem.minimand().degree() < 1 && problem.minimand().coefficient(0) >= *lower) return;
  const Box box(problem);
  require(box.is_void() || covers(pieces, box), "the pieces leave a gap");
  verify_taylor_pieces(problem, pieces, lower, watch);
  verify_grid_pieces(problem, pieces, lower, watch);
  for (int index = 0; index < count(pieces); ++index) {
    within_piece(index, [&] {
      if (const auto* piece = std::get_if<SignPiece>(&pieces[index])) {
        require(signs.rules_out(*piece, lower), "the signs do not rule the interval out");
      } else if (const auto* ray = std::get_if<RayPiece>(&pieces[index])) {
        require(signs.rules_out(*ray, lower), "the signs do not rule the ray out");
      }
    });
  }
}

void verify_identity(const Problem& problem, const std::vector<WeightedSquare>& squares, const Rational* lower,
                     Watch& watch) {
  const Constraint unit = Polynomial(1) >= 0;
  Polynomial rest = lower != nullptr ? problem.minimand() - *lower : Polynomial(-1);
  for (const WeightedSquare& square : squares) {
    watch.poll();
    const Constraint& constraint =
        square.constraint == no_constraint ? unit : constraint_at(problem, square.constraint);
    require(square.weight >= 0 || constraint.relation == Relation::zero, "a square has a negative weight");
    require(count(square.vector) == constraint.matrix.size(), "a square does not have the size of its constraint");
    rest = rest - quadratic_form(constraint.matrix, square.vector) * square.weight;
  }
  require(rest.is_zero(), "the squares do not sum to the objective minus the bound");
}

void verify_claim(const Problem& problem, const UnivariateProof& proof, Watch& watch) {
  SignChecker signs(problem, watch);
  if (proof.unbounded_direction != 0) {
    const Polynomial& objective = problem.minimand();
    require(objective.degree() > 0 && sign_at_infinity(objective, proof.unbounded_direction) < 0,
            "the objective is bounded in that direction");
    require(signs.is_feasible_far_out(proof.unbounded_direction), "the constraints fail far out in that direction");
    return;
  }
  const Rational* lower = proof.optimum ? &proof.optimum->lower : nullptr;
  if (proof.optimum) {
    require(signs.attains(proof.optimum->witness, proof.optimum->upper),
            "the witness is infeasible or above the upper bound");
  }
  if (const auto* pieces = std::get_if<std::vector<Piece>>(&proof.argument)) {
    verify_cover(problem, *pieces, lower, signs, watch);
  } else {
    verify_identity(problem, std::get<std::vector<WeightedSquare>>(proof.argument), lower, watch);
  }
}

}  // namespace

void verify(const Problem& problem, const UnivariateProof& proof, Watch& watch) {
  const Reshaping& reshaping = proof.reshaping;
  if (reshaping.changes_nothing()) return verify_claim(problem, proof, watch);
  require(!reshaping.frame || reshaping.frame->radius > 0, "a frame has no positive radius");
  verify_claim(reshaping.applied_to(problem), proof, watch);
}

}  // namespace atomopt
