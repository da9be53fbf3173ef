// Verifies proofs in format 2.
#include "check/checker.hpp"
#include "check/double_floor.hpp"
#include "check/periods.hpp"
#include "check/segments.hpp"
#include "check/signs.hpp"
#include "check/stretches.hpp"
#include "check/wave_factors.hpp"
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

/// The invariants have shown x to be feasible, or a limit of feasible points. Elimination must agree.
void confirm_matrices(const ScalarProblem& problem, const Rational& x, bool is_limit) {
  for (const auto& [matrix, relation] : problem.matrices)
    confirm(holds_at({matrix, is_limit ? Relation::nonnegative : relation}, x), "the feasibility of the witness");
}

class SignsVerifier {
 public:
  SignsVerifier(const ScalarProblem& problem, const SignsArgument& argument, Watch& watch)
      : problem_(problem), argument_(argument), watch_(watch), rational_(required_rational(problem)) {}

  /// Without `upper`, whether it shows the problem to be unbounded.
  bool is_witness(const std::optional<Rational>& upper) const {
    const auto& [from, to, root] = argument_.witness;
    const int side = argument_.side;
    if (!StretchChecker(rational_.keyed, std::nullopt, watch_).attains(argument_.witness, side, key_at(upper)))
      return false;
    if (!root || side != 0) {
      confirm_matrices(problem_, ((root ? side < 0 : from.has_value()) ? from : to).value(), true);
    } else if (root->degree() == 1) {
      confirm_matrices(problem_, linear_root(*root), false);
    }
    return true;
  }

  void verify_pieces(const std::optional<Rational>& lower, Lows* lows = nullptr) const {
    if (lows != nullptr) lows->add({}, true);
    StretchChecker checker(rational_.keyed, key_at(lower), watch_);
    const std::vector<SignStretch>& pieces = argument_.pieces;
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

 private:
  std::optional<Rational> key_at(const std::optional<Rational>& value) const {
    return value ? std::optional(rational_.key_for(*value)) : std::nullopt;
  }

  const ScalarProblem& problem_;
  const SignsArgument& argument_;
  Watch& watch_;
  RationalProblem rational_;
};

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

template <class Check>
bool passes(EnclosedPiece piece, Check check) {
  require(piece.segment.is_well_formed(), "the ends or the anchor of a piece are in the wrong place");
  if (check(piece)) return true;
  piece.segment.accuracy = sharper(piece.segment.accuracy);
  return check(piece);
}

bool is_for_doubles(const EnclosedPiece& piece) { return piece.segment.accuracy.bits == double_bits; }

class EnclosuresVerifier {
 public:
  EnclosuresVerifier(const ScalarProblem& problem, const EnclosuresArgument& argument, Watch& watch)
      : problem_(problem), argument_(argument), watch_(watch), checker_(problem, watch) {
    if (works_as_declared<double>() && std::ranges::any_of(argument.pieces, is_for_doubles))
      doubles_ = DoubleTape::of(problem.tape, problem.minimand);
  }

  bool is_witness(const std::optional<Rational>& upper) {
    const bool holds = passes(argument_.witness, [&](const EnclosedPiece& witness) {
      if (!upper) return checker_.shows_unbounded(witness);
      if (doubles_ && witness.segment.is_point() && stays_below(*doubles_, witness.segment, *upper) &&
          checker_.meets_constraints(witness.segment))
        return true;
      const std::optional<Rational> ceiling = checker_.ceiling(witness);
      return ceiling && *ceiling <= *upper;
    });
    if (!holds || argument_.witness.by_cases) return holds;
    // No anchor lies at t = 1.
    const Place point = argument_.witness.segment.at(1);
    if (point.pis == 0) confirm_matrices(problem_, point.rational, false);
    return true;
  }

  void verify_pieces(const std::optional<Rational>& lower, Lows* lows = nullptr) {
    require_within_limit(works_as_declared<double>(), "doubles on this machine do not follow IEEE 754");
    require(covers_line(argument_.pieces), gap_failure);
    const auto rules_out = [&](const EnclosedPiece& piece) {
      watch_.poll();
      const std::optional<double> floor =
          doubles_ && lower && is_for_doubles(piece) ? floor_reaching(*doubles_, piece.segment, *lower) : std::nullopt;
      if (!floor) return checker_.rules_out(piece, lower, lows);
      if (lows != nullptr && *floor <= to_real<double>(lows->upper, Rounding::up))
        lows->add(outer_extent(piece.segment.from, piece.segment.to), false);
      return true;
    };
    for (int index = 0; index < count(argument_.pieces); ++index) {
      within_piece(index, [&] {
        require(passes(argument_.pieces[index], rules_out), "the enclosures do not rule the interval out");
      });
    }
  }

 private:
  const ScalarProblem& problem_;
  const EnclosuresArgument& argument_;
  Watch& watch_;
  SegmentChecker checker_;
  std::optional<DoubleTape> doubles_;
};

/// Keeps a reference to the problem, so a temporary one must be verified in the same expression.
template <class Argument>
using Verifier = std::conditional_t<std::same_as<Argument, SignsArgument>, SignsVerifier, EnclosuresVerifier>;

/// The bounds on an eigenvalue or a norm are those on the sets where it lies below them.
template <class Argument>
void verify_by_levels(const ExpressionProblem& problem, const ExpressionProof& proof, const Argument& argument,
                      Watch& watch) {
  using Set = Verifier<Argument>;
  if (proof.status == Status::infeasible)
    return Set({spectral_domain(problem), watch}, argument, watch).verify_pieces(std::nullopt);
  if (proof.status == Status::unbounded) {
    const auto falls = [&](const ExpressionProblem& above) {
      return Set({above, watch}, argument, watch).is_witness(std::nullopt);
    };
    return require(std::ranges::any_of(bounds_from_above(problem), falls), unbounded_failure);
  }
  require(Set({level_set(problem, proof.upper, Relation::nonnegative), watch}, argument, watch).is_witness(Rational(0)),
          witness_failure);
  Set({level_set(problem, proof.lower, Relation::positive), watch}, argument, watch).verify_pieces(std::nullopt);
}

/// The two problems agree at points that lie as far out as one likes.
void verify_at_phase(const ScalarProblem& problem, const ExpressionProof& proof, Watch& watch) {
  const auto* argument = std::get_if<EnclosuresArgument>(&proof.argument);
  if (proof.status != Status::unbounded || argument == nullptr || argument->witness.segment.ray() == 0 ||
      argument->witness.by_cases)
    throw Rejected{"a phase needs a ray on which the objective is unbounded"};
  require(EnclosuresVerifier(frozen_problem(problem, proof.phase.value(), watch), *argument, watch)
              .is_witness(std::nullopt),
          unbounded_failure);
}

}  // namespace

void verify(const ScalarProblem& problem, const ExpressionProof& proof, Watch& watch, Lows* lows) {
  require(problem.tape.sums() == Sums::written_out || works_as_declared<double>(),
          "doubles on this machine do not follow IEEE 754");
  if (proof.phase) return verify_at_phase(problem, proof, watch);
  const bool is_optimal = proof.status == Status::optimal;
  const auto verify_argument = [&]<class Argument>(const Argument& argument) {
    Verifier<Argument> verifier(problem, argument, watch);
    if (proof.status != Status::infeasible)
      require(verifier.is_witness(is_optimal ? std::optional(proof.upper) : std::nullopt),
              is_optimal ? witness_failure : unbounded_failure);
    if (proof.status != Status::unbounded)
      verifier.verify_pieces(is_optimal ? std::optional(proof.lower) : std::nullopt, lows);
  };
  std::visit(verify_argument, proof.argument);
}

void verify(const ExpressionProblem& problem, const ExpressionProof& proof, Watch& watch, Lows* lows) {
  if (!has_spectral_objective(problem)) {
    const ScalarProblem scalar(problem, watch, proof.powers, proof.sums);
    return proof.factors_waves ? verify(required_factored(scalar, watch), proof, watch, lows)
                               : verify(scalar, proof, watch, lows);
  }
  if (lows != nullptr) lows->add({}, true);
  std::visit([&](const auto& argument) { verify_by_levels(problem, proof, argument, watch); }, proof.argument);
}

}  // namespace atomopt
