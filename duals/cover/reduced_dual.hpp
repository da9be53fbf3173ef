// Judges a stationary point with the reduced dual in closed form, and makes a piece around it.
#pragma once

#include "duals/cover/descent.hpp"
#include "duals/cover/findings.hpp"

namespace atomopt {

/// An interval around a stationary point on which the dual holds.
template <class Real>
struct DualInterval {
  Real from;
  Real to;
  /// A lower bound of f on the feasible part.
  Real floor;
  /// False if the point may be global but needs more precision; the interval then stays open.
  bool closed = true;
};

template <class Real>
class ReducedDual {
 public:
  using Point = StationaryPoint<Real>;

  ReducedDual(WindowProblem<Real>& problem, const Rational& tolerance, const Rational& origin, Findings& findings);

  /// An upper bound of the optimum, or infinity.
  const Real& ceiling() const { return ceiling_; }
  /// Lowers the ceiling if the point is feasible and better. False if it is better but infeasible.
  bool offer(const Rational& point, const Real& upper);

  /// Tries intervals of shrinking radius. A closed one is added to the pieces, and to the candidates unless it lies
  /// above the ceiling. Nothing means that the point is degenerate, or no minimizer.
  std::optional<DualInterval<Real>> judge(const Point& point, Real radius);

 private:
  Real upper_on(const Real& from, const Real& to) const;
  std::optional<Real> value_at_witness(const Point& point);
  bool others_hold_around(const Point& point, const Real& distance);
  std::optional<Real> locate(const Point& point, const Span<Real>& span, const Real& excess) const;
  bool is_sharp(const Point& point, const Real& lower, const Real& upper, const Real& distance) const;
  Candidate candidate(const Point& point, const Real& lower, const Real& upper);

  WindowProblem<Real>& problem_;
  Findings& findings_;
  Real tolerance_;
  Real origin_;
  Real ceiling_;
};

/// A piece in the proof's exact terms.
template <class Real>
TaylorPiece make_piece(const Real& from, const Real& to, int constraint = no_constraint,
                       const RoundedMultiplier<Real>& multiplier = {}) {
  TaylorPiece piece{to_rational(from), to_rational(to), {}, precision_bits<Real>()};
  if (constraint == no_constraint) return piece;
  Multiplier& term = piece.multiplier.emplace(Multiplier{constraint, to_rational(multiplier.weight)});
  term.vector.reserve(multiplier.vector.size());
  term.slope.reserve(multiplier.slope.size());
  for (const Real& entry : multiplier.vector) term.vector.push_back(to_rational(entry));
  for (const Real& entry : multiplier.slope) term.slope.push_back(to_rational(entry));
  return piece;
}

}  // namespace atomopt
