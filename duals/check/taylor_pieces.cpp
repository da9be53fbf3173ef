#include "duals/check/taylor_pieces.hpp"

#include <map>

#include "duals/check/taylor_model.hpp"
#include "model/multivariate.hpp"

namespace atomopt {
namespace {

/// 500 MB.
constexpr double most_rounded_bits = 4e9;

/// The numbers in a RoundedProblem, and in the two series that a matrix multiplier works in.
double rounded_numbers(const Problem& problem) {
  double numbers = problem.objective().degree() + 1;
  for (const Constraint& constraint : problem.constraints()) {
    const double size = constraint.matrix.size();
    numbers += (size * (size + 1) / 2 + (size > 1 ? 2 : 0)) * (std::max(constraint.matrix.degree(), 0) + 1);
  }
  return numbers;
}

template <class Real>
RoundedMultiplier<Real> round_multiplier(const Problem& problem, const Multiplier& multiplier) {
  const Constraint& constraint = constraint_at(problem, multiplier.constraint);
  require(multiplier.weight >= 0 || constraint.relation == Relation::zero, "an inequality has a negative weight");
  const int size = constraint.matrix.size();
  require(count(multiplier.vector) == size && (multiplier.slope.empty() || count(multiplier.slope) == size),
          "the multiplier does not have the size of its constraint");
  RoundedMultiplier<Real> rounded{to_real<Real>(multiplier.weight), {}, {}};
  for (const Rational& entry : multiplier.vector) rounded.vector.push_back(to_real<Real>(entry));
  for (const Rational& entry : multiplier.slope) rounded.slope.push_back(to_real<Real>(entry));
  return rounded;
}

/// Release 1.0 could put a center at the origin when that lay just outside the piece. The nearer end then serves.
bool has_fitting_center(const TaylorPiece& piece) {
  if (!piece.center || (piece.from <= *piece.center && *piece.center <= piece.to)) return true;
  const Rational miss = std::max(piece.from - *piece.center, *piece.center - piece.to);
  return *piece.center == piece.frame.value_or(Frame()).center && 32 * miss < piece.to - piece.from;
}

template <class Real>
void verify_piece(const Problem& problem, const RoundedProblem<Real>& rounded, const TaylorPiece& piece,
                  const Real& lower) {
  require(piece.from <= piece.to, "the ends are out of order");
  require(has_fitting_center(piece), "the center lies outside the piece");
  const auto local = [&](const Rational& x, Rounding rounding) {
    return piece.frame ? to_real<Real>(piece.frame->to_t(x), rounding) : to_real<Real>(x, rounding);
  };
  const Real from = local(piece.from, Rounding::down);
  const Real to = local(piece.to, Rounding::up);
  const Span<Real> span = piece.center
                              ? Span<Real>(from, to, std::clamp(local(*piece.center, Rounding::nearest), from, to))
                              : Span<Real>(from, to);
  TaylorModel<Real> term;
  if (piece.multiplier) {
    const RoundedMultiplier<Real> multiplier = round_multiplier<Real>(problem, *piece.multiplier);
    term = multiplier.enclose(rounded.constraints[piece.multiplier->constraint], span);
  }
  if (piece.excludes) {
    require(term.upper(span) < 0, "the constraint is not shown to fail");
    return;
  }
  const TaylorModel<Real> objective = TaylorModel<Real>::of(rounded.objective.entry(), span);
  require((piece.multiplier ? objective + -term : objective).lower(span) >= lower,
          "the objective is not shown to stay above the bound");
}

}  // namespace

void verify_taylor_pieces(const Problem& problem, const std::vector<Piece>& pieces, const Rational* lower,
                          Watch& watch) {
  // Pieces with the same precision and frame share one rounded copy of the problem.
  std::map<std::pair<long, std::optional<std::pair<Rational, Rational>>>, std::vector<int>> groups;
  for (int index = 0; index < count(pieces); ++index) {
    if (const auto* piece = std::get_if<TaylorPiece>(&pieces[index])) {
      groups[{piece->bits,
              piece->frame ? std::optional(std::pair(piece->frame->center, piece->frame->radius)) : std::nullopt}]
          .push_back(index);
    }
  }
  for (const auto& group : groups) {
    const auto& first = std::get<TaylorPiece>(pieces[group.second.front()]);
    require(first.bits >= precision_bits<double>(), "a piece asks for less than 53 bits");
    require(!first.frame || first.frame->radius > 0, "a frame has no positive radius");
    require_within_limit(!first.frame || highest_degree(problem) <= most_framed_degree,
                         "a frame is past the degree limit of 2,000");
    require_within_limit(static_cast<double>(first.bits) * rounded_numbers(problem) < most_rounded_bits,
                         "the bits are past the limit for a problem of this size");
    with_precision(first.bits, [&]<class Real>(const Real& /*type*/) {
      const auto rounded =
          first.frame ? RoundedProblem<Real>(in_frame(problem, *first.frame)) : RoundedProblem<Real>(problem);
      const Real bound = lower != nullptr ? to_real<Real>(*lower, Rounding::up) : infinity<Real>();
      for (const int index : group.second) {
        watch.poll();
        within_piece(index, [&] { verify_piece(problem, rounded, std::get<TaylorPiece>(pieces[index]), bound); });
      }
    });
  }
}

}  // namespace atomopt
