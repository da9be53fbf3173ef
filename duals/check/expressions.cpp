// Verifies proofs in format 2.
#include "duals/check/checker.hpp"
#include "duals/check/segments.hpp"
#include "duals/check/stretches.hpp"
#include "model/expression/rational_problem.hpp"

namespace atomopt {
namespace {

using Claim = ExpressionProof::Claim;

constexpr const char* witness_failure = "the witness is infeasible or above the upper bound";
constexpr const char* unbounded_failure = "the witness does not show that the objective is unbounded";
constexpr const char* gap_failure = "the pieces leave a gap";

void verify_argument(const ScalarProblem& problem, const ExpressionProof& proof, const SignsArgument& argument,
                     Watch& watch) {
  const std::optional<RationalProblem> rational = RationalProblem::of(problem);
  if (!rational) throw Rejected{"a proof by signs needs a rational problem"};
  const auto key = [&](const Rational& value) {
    return proof.claim == Claim::optimal ? std::optional(rational->key_for(value)) : std::nullopt;
  };
  StretchChecker checker(rational->keyed, key(proof.lower), watch);
  if (proof.claim != Claim::infeasible)
    require(checker.attains(argument.witness, argument.side, key(proof.upper)),
            proof.claim == Claim::optimal ? witness_failure : unbounded_failure);
  if (proof.claim == Claim::unbounded) return;
  const std::vector<SignStretch>& pieces = argument.pieces;
  require(!pieces.empty() && !pieces.front().from && !pieces.back().to, gap_failure);
  for (int index = 0; index < count(pieces); ++index) {
    const std::optional<Rational>& start = pieces[index].from;
    require(index == 0 || (start && start == pieces[index - 1].to), gap_failure);
    within_piece(index, [&] {
      require(!start || checker.rules_out(*start), "the signs do not rule its first point out");
      require(checker.rules_out(pieces[index]), "the signs do not rule the interval out");
    });
  }
}

/// Each piece starts where the last one ends, and that point belongs to one of them.
bool covers_line(const std::vector<EnclosedPiece>& pieces) {
  Place reach = Place::infinity(-1);
  bool is_reach_covered = true;
  for (const EnclosedPiece& piece : pieces) {
    if (piece.segment.from != reach || (!is_reach_covered && piece.segment.anchor == Anchor::from)) return false;
    reach = piece.segment.to;
    is_reach_covered = piece.segment.anchor != Anchor::to;
  }
  return reach.infinite > 0;
}

/// Another version of Arb may round otherwise, so a piece that fails has a second, sharper try.
template <class Check>
bool passes(EnclosedPiece piece, Check check) {
  require(piece.segment.is_well_formed(), "the ends or the anchor of a piece are in the wrong place");
  if (check(piece)) return true;
  piece.segment.accuracy = {piece.segment.accuracy.order + 8, piece.segment.accuracy.bits + 64};
  return check(piece);
}

void verify_argument(const ScalarProblem& problem, const ExpressionProof& proof, const EnclosuresArgument& argument,
                     Watch& watch) {
  require_within_limit(works_as_declared<double>(), "doubles on this machine do not follow IEEE 754");
  const SegmentChecker checker(problem, watch);
  if (proof.claim == Claim::unbounded)
    return require(
        passes(argument.witness, [&](const EnclosedPiece& witness) { return checker.shows_unbounded(witness); }),
        unbounded_failure);
  const std::optional<Rational> lower = proof.claim == Claim::optimal ? std::optional(proof.lower) : std::nullopt;
  const auto attains = [&](const EnclosedPiece& witness) {
    const std::optional<Rational> ceiling = checker.ceiling(witness);
    return ceiling && *ceiling <= proof.upper;
  };
  require(!lower || passes(argument.witness, attains), witness_failure);
  require(covers_line(argument.pieces), gap_failure);
  for (int index = 0; index < count(argument.pieces); ++index) {
    within_piece(index, [&] {
      require(
          passes(argument.pieces[index], [&](const EnclosedPiece& piece) { return checker.rules_out(piece, lower); }),
          "the enclosures do not rule the interval out");
    });
  }
}

}  // namespace

void verify(const ScalarProblem& problem, const ExpressionProof& proof, Watch& watch) {
  std::visit([&](const auto& argument) { verify_argument(problem, proof, argument, watch); }, proof.argument);
}

}  // namespace atomopt
