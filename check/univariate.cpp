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
struct Reach {
  const Rational* from = nullptr;
  const Rational* to = nullptr;
};

Reach reach_of(const Piece& piece) {
  if (const auto* taylor = std::get_if<TaylorPiece>(&piece)) return {&taylor->from, &taylor->to};
  if (const auto* signs = std::get_if<SignPiece>(&piece)) return {&signs->bracket.from, &signs->bracket.to};
  if (const auto* grid = std::get_if<GridPiece>(&piece)) return {&grid->from, &grid->to};
  const auto& ray = std::get<RayPiece>(piece);
  return ray.direction < 0 ? Reach{nullptr, &ray.start} : Reach{&ray.start, nullptr};
}

bool covers(const std::vector<Piece>& pieces, const Box& box) {
  std::vector<Reach> reaches(pieces.size());
  std::ranges::transform(pieces, reaches.begin(), reach_of);
  std::ranges::sort(reaches, [](const Reach& a, const Reach& b) {
    return b.from != nullptr && (a.from == nullptr || *a.from < *b.from);
  });
  // Every point of the box left of `reach` is covered; null is minus infinity.
  const Rational* reach = box.from ? &box.from->position : nullptr;
  for (const Reach& each : reaches) {
    if (each.from != nullptr && (reach == nullptr || *each.from > *reach)) return false;
    if (each.to == nullptr || (box.to && *each.to >= box.to->position)) return true;
    if (reach == nullptr || *each.to > *reach) reach = each.to;
  }
  return false;
}

void verify_cover(const Problem& problem, const std::vector<Piece>& pieces, const Rational* lower, SignChecker& signs,
                  Watch& watch, Lows* lows) {
  if (lower != nullptr && problem.minimand().degree() < 1 && problem.minimand().coefficient(0) >= *lower) {
    if (lows != nullptr) lows->add({}, true);
    return;
  }
  const Box box(problem);
  require(box.is_void() || covers(pieces, box), "the pieces leave a gap");
  verify_taylor_pieces(problem, pieces, lower, watch, lows);
  verify_grid_pieces(problem, pieces, lower, watch, lows);
  for (int index = 0; index < count(pieces); ++index) {
    within_piece(index, [&] {
      if (const auto* piece = std::get_if<SignPiece>(&pieces[index])) {
        require(signs.rules_out(*piece, lower, lows), "the signs do not rule the interval out");
      } else if (const auto* ray = std::get_if<RayPiece>(&pieces[index])) {
        require(signs.rules_out(*ray, lower, lows), "the signs do not rule the ray out");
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

void verify_claim(const Problem& problem, const UnivariateProof& proof, Watch& watch, Lows* lows) {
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
    verify_cover(problem, *pieces, lower, signs, watch, lows);
  } else {
    verify_identity(problem, std::get<std::vector<WeightedSquare>>(proof.argument), lower, watch);
    if (lows != nullptr) lows->add({}, true);
  }
}

}  // namespace

void verify(const Problem& problem, const UnivariateProof& proof, Watch& watch, Lows* lows) {
  const Reshaping& reshaping = proof.reshaping;
  if (reshaping.changes_nothing()) return verify_claim(problem, proof, watch, lows);
  require(!reshaping.frame || reshaping.frame->radius > 0, "a frame has no positive radius");
  verify_claim(reshaping.applied_to(problem), proof, watch, lows);
  if (lows == nullptr || !reshaping.frame) return;
  for (std::vector<Extent>* extents : {&lows->extents, &lows->loose}) {
    for (auto& [from, to] : *extents) {
      if (from) from = reshaping.frame->to_x(*from);
      if (to) to = reshaping.frame->to_x(*to);
    }
  }
}

}  // namespace atomopt
