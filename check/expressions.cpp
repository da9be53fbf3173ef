// Verifies proofs in format 2.
#include "check/checker.hpp"
#include "check/double_floor.hpp"
#include "check/segments.hpp"
#include "check/signs.hpp"
#include "check/stretches.hpp"
#include "model/problem/rational_problem.hpp"
#include "model/support/miscalculation.hpp"
#include "model/systems/spectral.hpp"

namespace atomopt {
namespace {

constexpr const char* witness_failure = "the witness is infeasible or above the upper bound";
constexpr const char* unbounded_failure = "the witness does not show that the objective is unbounded";
constexpr const char* gap_failure = "the pieces leave a gap";

RationalProblem required_rational(const ScalarProblem& problem) {
  std::optional<RationalProblem> rational = RationalProblem::of(problem);
  if (!rational) throw Rejected{"a proof by signs needs a rational problem"};
  return std::move(*rational);
}

std::optional<Rational> key_at(const RationalProblem& problem, const std::optional<Rational>& value) {
  return value ? std::optional(problem.key_for(*value)) : std::nullopt;
}

/// The invariants have shown x to be feasible, or a limit of feasible points. Elimination must agree.
void confirm_matrices(const ScalarProblem& problem, const Rational& x, bool is_limit) {
  for (const auto& [matrix, relation] : problem.matrices)
    confirm(holds_at({matrix, is_limit ? Relation::nonnegative : relation}, x), "the feasibility of the witness");
}

/// Without `upper`, whether it shows the problem to be unbounded.
bool is_witness(const ScalarProblem& problem, const SignsArgument& argument, const std::optional<Rational>& upper,
                Watch& watch) {
  const RationalProblem rational = required_rational(problem);
  const auto& [from, to, root] = argument.witness;
  if (!StretchChecker(rational.keyed, std::nullopt, watch)
           .attains(argument.witness, argument.side, key_at(rational, upper)))
    return false;
  if (!root || argument.side != 0) {
    confirm_matrices(problem, ((root ? argument.side < 0 : from.has_value()) ? from : to).value(), true);
  } else if (root->degree() == 1) {
    confirm_matrices(problem, linear_root(*root), false);
  }
  return true;
}

void verify_pieces(const ScalarProblem& problem, const SignsArgument& argument, const std::optional<Rational>& lower,
                   Watch& watch) {
  const RationalProblem rational = required_rational(problem);
  StretchChecker checker(rational.keyed, key_at(rational, lower), watch);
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

bool is_for_doubles(const EnclosedPiece& piece) { return piece.segment.accuracy.bits == double_bits; }

std::optional<DoubleTape> double_tape_for(const ScalarProblem& problem, const EnclosuresArgument& argument) {
  return works_as_declared<double>() && std::ranges::any_of(argument.pieces, is_for_doubles)
             ? DoubleTape::of(problem.tape, problem.minimand)
             : std::nullopt;
}

bool is_witness(const ScalarProblem& problem, const EnclosuresArgument& argument, const std::optional<Rational>& upper,
                Watch& watch) {
  const SegmentChecker checker(problem, watch);
  const bool holds = passes(argument.witness, [&](const EnclosedPiece& witness) {
    if (!upper) return checker.shows_unbounded(witness);
    std::optional<DoubleTape> doubles = witness.segment.is_point() ? double_tape_for(problem, argument) : std::nullopt;
    if (doubles && stays_below(*doubles, witness.segment, *upper) && checker.meets_constraints(witness.segment))
      return true;
    const std::optional<Rational> ceiling = checker.ceiling(witness);
    return ceiling && *ceiling <= *upper;
  });
  if (!holds || argument.witness.by_cases) return holds;
  // No anchor lies at t = 1.
  const Place point = argument.witness.segment.at(1);
  if (point.pis == 0) confirm_matrices(problem, point.rational, false);
  return true;
}

void verify_pieces(const ScalarProblem& problem, const EnclosuresArgument& argument,
                   const std::optional<Rational>& lower, Watch& watch) {
  require_within_limit(works_as_declared<double>(), "doubles on this machine do not follow IEEE 754");
  const SegmentChecker checker(problem, watch);
  require(covers_line(argument.pieces), gap_failure);
  std::optional<DoubleTape> doubles = lower ? double_tape_for(problem, argument) : std::nullopt;
  const auto rules_out = [&](const EnclosedPiece& piece) {
    watch.poll();
    return (doubles && is_for_doubles(piece) && stays_above(*doubles, piece.segment, lower.value())) ||
           checker.rules_out(piece, lower);
  };
  for (int index = 0; index < count(argument.pieces); ++index) {
    within_piece(index, [&] {
      require(passes(argument.pieces[index], rules_out), "the enclosures do not rule the interval out");
    });
  }
}

/// The bounds on an eigenvalue or a norm are those on the sets where it lies below them.
template <class Argument>
void verify_by_levels(const ExpressionProblem& problem, const ExpressionProof& proof, const Argument& argument,
                      Watch& watch) {
  if (proof.status == Status::infeasible)
    return verify_pieces({spectral_domain(problem), watch}, argument, std::nullopt, watch);
  if (proof.status == Status::unbounded) {
    const auto falls = [&](const ExpressionProblem& above) {
      return is_witness({above, watch}, argument, std::nullopt, watch);
    };
    return require(std::ranges::any_of(bounds_from_above(problem), falls), unbounded_failure);
  }
  require(is_witness({level_set(problem, proof.upper, Relation::nonnegative), watch}, argument, Rational(0), watch),
          witness_failure);
  verify_pieces({level_set(problem, proof.lower, Relation::positive), watch}, argument, std::nullopt, watch);
}

}  // namespace

void verify(const ScalarProblem& problem, const ExpressionProof& proof, Watch& watch) {
  const bool is_optimal = proof.status == Status::optimal;
  const auto verify_argument = [&](const auto& argument) {
    if (proof.status != Status::infeasible)
      require(is_witness(problem, argument, is_optimal ? std::optional(proof.upper) : std::nullopt, watch),
              is_optimal ? witness_failure : unbounded_failure);
    if (proof.status != Status::unbounded)
      verify_pieces(problem, argument, is_optimal ? std::optional(proof.lower) : std::nullopt, watch);
  };
  std::visit(verify_argument, proof.argument);
}

void verify(const ExpressionProblem& problem, const ExpressionProof& proof, Watch& watch) {
  if (!has_spectral_objective(problem)) return verify(ScalarProblem(problem, watch, proof.powers), proof, watch);
  std::visit([&](const auto& argument) { verify_by_levels(problem, proof, argument, watch); }, proof.argument);
}

}  // namespace atomopt
