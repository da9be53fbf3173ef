// The exact range of a small fraction without poles, from its turns. A series of a sharp resonance needs tiny segments.
#include "model/enclosure/balls/node_rules.hpp"

#include "model/roots/real_root.hpp"

namespace atomopt {

struct FractionTurns {
  Bounds values_on(const Ball& x) const {
    Ball above;
    Ball below;
    arb_poly_evaluate_horner(above, top, x, Float::bits());
    arb_poly_evaluate_horner(below, bottom, x, Float::bits());
    return Bounds(applied(arb_div, above, below));
  }

  bool is_usable = false;
  BallPolynomial top;
  BallPolynomial bottom;
  /// Where each lies, and the value there.
  std::vector<std::pair<Ball, Bounds>> turns;
};

namespace {

/// That of the squared size of a second-order section.
constexpr int most_small_degree = 4;
constexpr long turn_bits = 80;

FractionTurns turns_of(const Combination& numerator, const Combination& denominator, Watch& watch) {
  const Polynomial& top = numerator.polynomial;
  const Polynomial& bottom = denominator.polynomial;
  FractionTurns found;
  found.is_usable = numerator.terms.empty() && denominator.terms.empty() && bottom.degree() > 0 &&
                    std::max(top.degree(), bottom.degree()) <= most_small_degree && real_roots(bottom, watch).empty();
  if (!found.is_usable) return found;
  const Float::Precision precision(4 * turn_bits);
  arb_poly_set_fmpq_poly(found.top, flint(top), Float::bits());
  arb_poly_set_fmpq_poly(found.bottom, flint(bottom), Float::bits());
  for (RealRoot& root : real_roots(top.derivative() * bottom - top * bottom.derivative(), watch)) {
    const Rational near = root.approximate(turn_bits, watch);
    const Ball x = root.exact_value() ? ball_of(near) : applied(arb_union, ball_of(root.from()), ball_of(root.to()));
    found.turns.emplace_back(x, found.values_on(x));
  }
  return found;
}

}  // namespace

std::optional<Bounds> small_fraction_range(const Tape& tape, int node, const Segment& segment, Watch& watch) {
  const TapeNode& fraction = tape[node];
  if (fraction.operation != Primitive::quotient || !fraction.is_rational || segment.ray() != 0 || segment.is_point())
    return std::nullopt;
  if (!fraction.turns)
    fraction.turns = std::make_shared<const FractionTurns>(
        turns_of(tape.opened(fraction.operands[0]), tape.opened(fraction.operands[1]), watch));
  if (!fraction.turns->is_usable) return std::nullopt;
  const Ball from = ball_of(segment.from);
  const Ball to = ball_of(segment.to);
  Bounds range = hull(fraction.turns->values_on(from), fraction.turns->values_on(to));
  for (const auto& [x, value] : fraction.turns->turns) {
    if (arb_lt(x, from) == 0 && arb_gt(x, to) == 0) range = hull(range, value);
  }
  return range;
}

}  // namespace atomopt
