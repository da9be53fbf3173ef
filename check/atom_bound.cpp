#include "check/atom_bound.hpp"

#include "check/proof.hpp"
#include "model/enclosure/balls/ball_matrix.hpp"
#include "model/numbers/float.hpp"

namespace atomopt {
namespace {

/// The ends of a range are enclosed more sharply than the rows, so an atom may lie as near to them as those allow.
constexpr long further_bits_for_ends = 64;

class AtomsVerifier {
 public:
  AtomsVerifier(const LinearDesign& design, const AtomsArgument& argument, bool has_cost, Watch& watch)
      : design_(design), argument_(argument), has_cost_(has_cost), watch_(watch), precision_(argument.bits) {}

  // For a feasible u, minimand(u) >= minimand(u) - the sum of weight * cut(u), in which the unknowns cancel.
  AtomBound run() {
    const int unknowns = design_.unknowns();
    std::vector<BallMatrix> parts;
    std::vector<Rational> given;
    std::vector<int> solved;
    for (const WeightedCut& atom : argument_.atoms) {
      if (atom.is_solved) solved.push_back(count(parts));
      parts.push_back(within_piece(
          count(parts), [&] { return row_of(atom.cut); }, "atom"));
      given.push_back(atom.weight);
    }
    const std::vector<int> kept = unknowns_that_count();
    require(kept.size() == solved.size(), "there must be one solved atom for each unknown that is not idle");
    const BallMatrix rows = BallMatrix::stacked(parts, unknowns + 1);
    const std::optional<BallMatrix> cost =
        has_cost_ ? BallMatrix::rows_at(design_.minimand, 0, watch_) : BallMatrix::zeros(1, unknowns + 1);
    if (!cost) throw Rejected{"the objective is not shown to be defined"};

    BallMatrix weights = BallMatrix::row_of(given);
    if (!kept.empty()) {
      const BallMatrix residual = (*cost - weights * rows).picked({0}, kept).transposed();
      const std::optional<BallMatrix> correction = rows.picked(solved, kept).transposed().solved(residual);
      if (!correction) throw Rejected{"the rows of the solved atoms are not shown to be independent"};
      SparseMatrix spread(count(solved), count(given));
      for (int k = 0; k < count(solved); ++k) spread.add(k, solved[k], 1);
      weights = weights + correction->transposed() * BallMatrix(spread);
    }
    for (int k = 0; k < count(given); ++k) {
      const Rational least = weights(0, k).bound(Rounding::down);
      require(least >= 0, "a weight is not shown to be positive");
      const bool is_strict = design_.inequalities[argument_.atoms[k].cut.constraint].is_strict;
      has_strict_atom_ = has_strict_atom_ || (is_strict && least > 0);
    }
    return {(*cost - weights * rows)(0, unknowns).bound(Rounding::down), weights.midpoints()};
  }

  bool has_strict_atom() const { return has_strict_atom_; }

 private:
  BallMatrix row_of(const PointCut& cut) {
    require(cut.constraint >= 0 && cut.constraint < count(design_.inequalities), "the problem has no such constraint");
    const LinearDesign::Inequality& inequality = design_.inequalities[cut.constraint];
    if (inequality.range) {
      if (!ends_.contains(cut.constraint))
        ends_[cut.constraint] = inner_ends(*inequality.range, argument_.bits + further_bits_for_ends);
      const auto& ends = ends_.at(cut.constraint);
      require(ends && ends->first <= cut.position && cut.position <= ends->second, "it is not inside its range");
    }
    const std::optional<std::vector<Rational>> factors = inequality.factors_for(cut.vector);
    if (!factors) throw Rejected{"its vector does not fit the constraint"};
    const std::optional<BallMatrix> rows = BallMatrix::rows_at(inequality.forms, cut.position, watch_);
    if (!rows) throw Rejected{"its constraint is not shown to be defined there"};
    return BallMatrix::row_of(*factors) * *rows;
  }

  /// Moving along the idle directions makes the unknown in which each ends 0, and changes nothing that matters.
  std::vector<int> unknowns_that_count() const {
    std::vector<bool> is_idle(design_.unknowns());
    for (const SparseMatrix::Row& direction : argument_.idle) {
      require(!direction.empty() && direction.begin()->first >= 0 && direction.rbegin()->first < design_.unknowns() &&
                  direction.rbegin()->second != 0 && !is_idle[direction.rbegin()->first],
              "each idle direction must end in an unknown of its own");
      is_idle[direction.rbegin()->first] = true;
    }
    if (!argument_.idle.empty()) {
      if (has_cost_) {
        const auto rows = exact_rows_at(design_.minimand, 0, watch_);
        require_idle(rows ? std::optional(rows->front()) : std::nullopt);
      }
      for (const WeightedCut& atom : argument_.atoms) require_idle(exact_row(design_, atom.cut, watch_));
    }
    std::vector<int> kept = indices_below(design_.unknowns());
    std::erase_if(kept, [&](int unknown) { return is_idle[unknown]; });
    return kept;
  }

  void require_idle(const std::optional<std::vector<Symbolic>>& row) const {
    if (!row) throw Rejected{"idle directions need rows with exact values"};
    for (const SparseMatrix::Row& direction : argument_.idle) {
      watch_.poll();
      Symbolic change;
      for (const auto& [unknown, step] : direction) change = std::move(change) + step * (*row)[unknown];
      require(change.is_zero(), "a direction is not shown to be idle");
    }
  }

  const LinearDesign& design_;
  const AtomsArgument& argument_;
  bool has_cost_;
  Watch& watch_;
  Float::Precision precision_;
  std::map<int, std::optional<std::pair<Rational, Rational>>> ends_;
  bool has_strict_atom_ = false;
};

}  // namespace

std::optional<std::vector<Symbolic>> exact_row(const LinearDesign& design, const PointCut& cut, Watch& watch) {
  const LinearDesign::Inequality& inequality = design.inequalities[cut.constraint];
  const std::optional<std::vector<Rational>> factors = inequality.factors_for(cut.vector);
  const auto rows = exact_rows_at(inequality.forms, cut.position, watch);
  if (!factors || !rows) return std::nullopt;
  std::vector<Symbolic> sum(design.unknowns() + 1);
  for (int k = 0; k < count(*rows); ++k) {
    for (int j = 0; j < count(sum); ++j) sum[j] = std::move(sum[j]) + (*factors)[k] * (*rows)[k][j];
  }
  return sum;
}

AtomBound bound_by_atoms(const LinearDesign& design, const AtomsArgument& argument, Watch& watch) {
  return AtomsVerifier(design, argument, true, watch).run();
}

AtomBound refutation_by_atoms(const LinearDesign& design, const AtomsArgument& argument, Watch& watch) {
  AtomsVerifier verifier(design, argument, false, watch);
  AtomBound bound = verifier.run();
  require(bound.lower > 0 || (bound.lower == 0 && verifier.has_strict_atom()), "the atoms show no contradiction");
  return bound;
}

}  // namespace atomopt
