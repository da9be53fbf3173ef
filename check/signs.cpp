#include "check/signs.hpp"

#include <algorithm>
#include <array>
#include <bitset>

#include "model/roots/real_root.hpp"
#include "model/support/miscalculation.hpp"

namespace atomopt {
namespace {

/// Left of the root, at it, and right of it.
using Signs = std::array<int, 3>;

/// Keeps a hostile proof from asking for numbers that do not fit in memory.
void require_affordable(double numbers, int degree, const Rational& x) {
  require_within_limit(numbers * degree * static_cast<double>(height_bits(x)) < 8e9,
                       "the numbers are past the limit for this degree");
}

std::optional<int> constant_sign(const Polynomial& polynomial, const Bracket& bracket) {
  if (polynomial.is_zero()) return 0;
  require_affordable(polynomial.degree(), polynomial.degree(), bracket.from + bracket.to * bracket.to);
  const int sign = sign_at(polynomial, bracket.from);
  if (sign == 0 || sign_at(polynomial, bracket.to) != sign) return std::nullopt;
  return sign_variations(polynomial, bracket.from, bracket.to) == 0 ? std::optional(sign) : std::nullopt;
}

/// Whether the ends are in order, and `root` has one simple root between them and none at them.
bool isolates(const Bracket& bracket) {
  if (!bracket.root) return bracket.from <= bracket.to;
  require_affordable(bracket.root->degree(), bracket.root->degree(), bracket.from + bracket.to * bracket.to);
  return bracket.from < bracket.to && sign_at(*bracket.root, bracket.from) * sign_at(*bracket.root, bracket.to) < 0 &&
         sign_variations(*bracket.root, bracket.from, bracket.to) == 1;
}

/// Writes the polynomial as root^m q, with q of one sign. The bracket must isolate.
std::optional<Signs> signs_on(Polynomial polynomial, const Bracket& bracket) {
  Signs signs{1, 1, 1};
  if (bracket.root && !polynomial.is_zero()) {
    PowersTaken taken = without_powers(polynomial, *bracket.root);
    const int left = taken.exponent % 2 == 1 ? sign_at(*bracket.root, bracket.from) : 1;
    if (taken.exponent > 0) signs = {left, 0, taken.exponent % 2 == 1 ? -left : 1};
    polynomial = std::move(taken.rest);
  }
  const std::optional<int> rest = constant_sign(polynomial, bracket);
  if (!rest) return std::nullopt;
  for (int& sign : signs) sign *= *rest;
  return signs;
}

/// Unlike an odd part, which leaves out square factors that may vanish, it can show that f is above a bound.
bool is_whole_objective(const Reason& reason) { return reason.constraint == no_constraint && !reason.is_odd_part; }

}  // namespace

bool meets(Relation relation, int sign) {
  if (relation == Relation::zero) return sign == 0;
  return relation == Relation::positive ? sign > 0 : sign >= 0;
}

bool holds_at(const Constraint& constraint, const Rational& x) {
  const PolynomialMatrix& matrix = constraint.matrix;
  require_affordable(matrix.size() * matrix.size() * 8, matrix.degree(), x);
  if (matrix.size() == 1) return meets(constraint.relation, sign_at(matrix(0, 0), x));
  const Definiteness least =
      constraint.relation == Relation::positive ? Definiteness::definite : Definiteness::semidefinite;
  return definiteness_at(matrix, x) >= least;
}

bool is_feasible(const Problem& problem, const Rational& x) {
  return std::ranges::all_of(problem.constraints(), [&](const Constraint& each) { return holds_at(each, x); });
}

RationalRows leading_matrix(const PolynomialMatrix& matrix, int direction) {
  const int degree = matrix.degree();
  RationalRows lower(matrix.size());
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j <= i; ++j) {
      Rational value = matrix(i, j).coefficient(degree) * (degree % 2 == 1 ? direction : 1);
      if (matrix(i, j).basis() == Basis::chebyshev) value *= power_of_two(degree - 1);
      lower[i].push_back(std::move(value));
    }
  }
  return lower;
}

const std::vector<Polynomial>& SignChecker::invariants_of(int constraint) {
  if (!invariants_.contains(constraint)) {
    invariants_.emplace(constraint, invariants(constraint_at(problem_, constraint).matrix, watch_));
  }
  return invariants_.at(constraint);
}

Polynomial SignChecker::polynomial_of(const Reason& reason, const Rational* lower) {
  if (reason.constraint == no_constraint) {
    require(lower != nullptr, "a proof of infeasibility cannot rest on the objective");
    Polynomial& known = above_lower_[{*lower, reason.is_odd_part}];
    if (known.is_zero())
      known = reason.is_odd_part ? odd_part(problem_.minimand() - *lower) : problem_.minimand() - *lower;
    return known;
  }
  if (reason.vector.empty()) {
    const std::vector<Polynomial>& all = invariants_of(reason.constraint);
    require(reason.invariant >= 0 && reason.invariant < count(all), "the constraint has no such invariant");
    return all[reason.invariant];
  }
  const PolynomialMatrix& matrix = constraint_at(problem_, reason.constraint).matrix;
  require(count(reason.vector) == matrix.size(), "the vector does not have the size of its constraint");
  require(std::ranges::any_of(reason.vector, [](const Rational& entry) { return entry != 0; }), "the vector is zero");
  return quadratic_form(matrix, {reason.vector.begin(), reason.vector.end()});
}

bool SignChecker::sign_rules_out(const Reason& reason, int sign) const {
  if (reason.constraint == no_constraint) return sign >= 0;
  return !meets(problem_.constraints()[reason.constraint].relation, sign);
}

bool SignChecker::rules_out(const SignPiece& piece, const Rational* lower, Lows* lows) {
  if (!isolates(piece.bracket)) return false;
  std::bitset<3> ruled_out;
  // The parts that are infeasible, or above the upper bound.
  std::bitset<3> cleared;
  for (const Reason& reason : piece.reasons) {
    watch_.poll();
    // Each reason must be well formed, even one that is not needed.
    const Polynomial polynomial = polynomial_of(reason, lower);
    if (!ruled_out.all() && lows != nullptr && is_whole_objective(reason)) {
      const std::optional<Signs> excess = signs_on(polynomial_of(reason, &lows->upper), piece.bracket);
      for (int part = 0; excess && part < 3; ++part) cleared[part] = cleared[part] || (*excess)[part] > 0;
      ruled_out |= cleared;
    }
    const std::optional<Signs> signs = ruled_out.all() ? std::nullopt : signs_on(polynomial, piece.bracket);
    for (int part = 0; signs && part < 3; ++part) {
      if (!sign_rules_out(reason, (*signs)[part])) continue;
      ruled_out.set(part);
      if (reason.constraint != no_constraint) cleared.set(part);
    }
  }
  if (lows != nullptr && !cleared.all()) lows->add({piece.bracket.from, piece.bracket.to}, true);
  return ruled_out.all();
}

bool SignChecker::rules_out(const RayPiece& piece, const Rational* lower, Lows* lows) {
  const Rational start = piece.direction < 0 ? -piece.start : piece.start;
  const auto passes = [&](const Rational* bound, bool is_strict) {
    Polynomial polynomial = polynomial_of(piece.reason, bound);
    if (piece.direction < 0) polynomial = reflected(polynomial);
    require_affordable(8, polynomial.degree(), start);
    // The sign at the start rules it out, and the polynomial moves on toward a sign that does too.
    const int sign = sign_at(polynomial, start);
    const int heading = sign_at_infinity(polynomial, 1);
    return (sign != 0 || !is_strict) && sign * heading >= 0 && sign_rules_out(piece.reason, sign) &&
           sign_rules_out(piece.reason, heading) && rises_beyond(heading < 0 ? -polynomial : polynomial, start);
  };
  if (lows == nullptr || piece.reason.constraint != no_constraint) return passes(lower, false);
  if (is_whole_objective(piece.reason) && passes(&lows->upper, true)) return true;
  lows->add(piece.direction < 0 ? Extent{{}, piece.start} : Extent{piece.start}, true);
  return passes(lower, false);
}

bool SignChecker::attains(const Bracket& witness, const Rational& upper) {
  if (!witness.root) {
    require_affordable(8, problem_.minimand().degree(), witness.from);
    return is_feasible(problem_, witness.from) && sign_at(problem_.minimand() - upper, witness.from) <= 0;
  }
  if (!isolates(witness)) return false;
  const bool is_rational = witness.root->degree() == 1;
  if (is_rational && attains({linear_root(*witness.root), linear_root(*witness.root)}, upper)) return true;
  std::array<bool, 3> feasible{true, !is_rational, true};
  for (int index = 0; index < count(problem_.constraints()); ++index) {
    for (const Polynomial& invariant : invariants_of(index)) {
      watch_.poll();
      const std::optional<Signs> signs = signs_on(invariant, witness);
      for (int part = 0; part < 3; ++part)
        feasible[part] &= signs && meets(problem_.constraints()[index].relation, (*signs)[part]);
    }
  }
  const std::optional<Signs> excess = signs_on(problem_.minimand() - upper, witness);
  if (!excess || (*excess)[1] > 0) return false;
  if (!feasible[0] && !feasible[2]) return feasible[1];
  confirm(is_feasible(problem_, feasible[0] ? witness.from : witness.to), "the feasibility of the witness");
  return true;
}

bool SignChecker::is_feasible_far_out(int direction) {
  for (int index = 0; index < count(problem_.constraints()); ++index) {
    const Constraint& constraint = problem_.constraints()[index];
    if (constraint.matrix.size() > 1 &&
        definiteness(leading_matrix(constraint.matrix, direction)) == Definiteness::definite)
      continue;
    for (const Polynomial& invariant : invariants_of(index)) {
      if (!meets(constraint.relation, sign_at_infinity(invariant, direction))) return false;
    }
  }
  return true;
}

}  // namespace atomopt
