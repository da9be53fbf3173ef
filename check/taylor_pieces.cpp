#include "check/taylor_pieces.hpp"

#include <map>

#include "model/enclosure/doubles/taylor_model.hpp"
#include "model/problem/multivariate.hpp"
#include "model/problem/reshaping.hpp"

namespace atomopt {
namespace {

/// 500 MB.
constexpr double most_rounded_bits = 4e9;
constexpr long second_try_bits = 128;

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

/// The bounds of a proof, rounded up.
template <class Real>
struct RoundedBounds {
  Real lower;
  Real upper;
  Lows* lows = nullptr;
};

/// Cuts off both ends of a piece, in ever smaller steps, as long as `is_above` holds for what is cut off.
template <class Real, class IsAbove>
void note_low(const TaylorPiece& piece, const Span<Real>& span, IsAbove is_above, Lows& lows) {
  constexpr int most_halvings = 16;
  Span<Real> part = span;
  const auto cuts_off = [&](const Real& low, const Real& high) {
    part.low = low;
    part.high = high;
    return is_above(part);
  };
  Real low = span.low;
  Real high = span.high;
  Real step = (high - low) / 2;
  for (int halvings = 0; halvings < most_halvings && 8 * step > high - low; ++halvings, step /= 2) {
    if (const Real next = std::min<Real>(low + step, high); cuts_off(low, next)) low = next;
    if (const Real next = std::max<Real>(high - step, low); cuts_off(next, high)) high = next;
  }
  const Rational center = to_rational(span.center);
  const Rational radius = to_rational(span.radius);
  const auto x_at = [&](const Real& t) {
    const Rational local = center + radius * to_rational(t);
    return std::clamp(piece.frame ? piece.frame->to_x(local) : local, piece.from, piece.to);
  };
  lows.add({x_at(low), x_at(high)}, 8 * (high - low) > span.high - span.low);
}

/// Whether the Taylor models show the piece's inequality.
template <class Real>
bool is_shown(const Problem& problem, const RoundedProblem<Real>& rounded, const TaylorPiece& piece,
              const RoundedBounds<Real>& bounds) {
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
  if (piece.excludes) return term.upper(span) < 0;
  const TaylorModel<Real> objective = TaylorModel<Real>::of(rounded.objective.entry(), span);
  const TaylorModel<Real> lagrangian = piece.multiplier ? objective + -term : objective;
  const Real floor = lagrangian.lower(span);
  if (!(floor >= bounds.lower)) return false;
  if (bounds.lows == nullptr || floor > bounds.upper) return true;
  const auto is_above = [&](const Span<Real>& part) {
    return lagrangian.lower(part) > bounds.upper ||
           (piece.multiplier && (objective.lower(part) > bounds.upper || term.upper(part) < 0));
  };
  note_low(piece, span, is_above, *bounds.lows);
  return true;
}

/// Of pieces that share a frame, those that this precision does not show.
std::vector<int> not_shown(const Problem& problem, const std::vector<Piece>& pieces, std::vector<int> group, long bits,
                           const Rational* lower, Watch& watch, Lows* lows) {
  require_within_limit(static_cast<double>(bits) * rounded_numbers(problem) < most_rounded_bits,
                       "the bits are past the limit for a problem of this size");
  const std::optional<Frame>& frame = std::get<TaylorPiece>(pieces[group.front()]).frame;
  with_precision(bits, [&]<class Real>(const Real& /*type*/) {
    const auto rounded = frame ? RoundedProblem<Real>(in_frame(problem, *frame)) : RoundedProblem<Real>(problem);
    const auto rounded_up = [](const Rational* bound) {
      return bound != nullptr ? to_real<Real>(*bound, Rounding::up) : infinity<Real>();
    };
    const RoundedBounds<Real> bounds{rounded_up(lower), rounded_up(lows != nullptr ? &lows->upper : nullptr), lows};
    std::erase_if(group, [&](int index) {
      watch.poll();
      return within_piece(index,
                          [&] { return is_shown(problem, rounded, std::get<TaylorPiece>(pieces[index]), bounds); });
    });
  });
  return group;
}

}  // namespace

void verify_taylor_pieces(const Problem& problem, const std::vector<Piece>& pieces, const Rational* lower, Watch& watch,
                          Lows* lows) {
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
    std::vector<int> failed = not_shown(problem, pieces, group.second, first.bits, lower, watch, lows);
    // A build of release 1.0 with fused multiply-adds rounded otherwise, so its pieces can miss by a last bit.
    if (!failed.empty() && first.bits < second_try_bits)
      failed = not_shown(problem, pieces, failed, second_try_bits, lower, watch, lows);
    if (failed.empty()) continue;
    const bool excludes = std::get<TaylorPiece>(pieces[failed.front()]).excludes;
    within_piece(failed.front(), [&] {
      throw Rejected{excludes ? "the constraint is not shown to fail"
                              : "the objective is not shown to stay above the bound"};
    });
  }
}

}  // namespace atomopt
