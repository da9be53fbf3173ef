#include "model/systems/response.hpp"

#include <algorithm>

#include "model/expression/node.hpp"

namespace atomopt {
namespace {

/// Nothing if it would have pi^2 in it.
std::optional<Place> place_product(const Place& one, const Place& other) {
  if (one.pis == 0) return one.rational * other;
  return other.pis == 0 ? std::optional(other.rational * one) : std::nullopt;
}

/// offset + slope x
struct Line {
  Place offset = {};
  Place slope = {};
};

std::optional<Line> line_product(const Line& one, const Line& other) {
  if (!one.slope.is_zero()) return other.slope.is_zero() ? line_product(other, one) : std::nullopt;
  const std::optional<Place> offset = place_product(one.offset, other.offset);
  const std::optional<Place> slope = place_product(one.offset, other.slope);
  return offset && slope ? std::optional(Line{*offset, *slope}) : std::nullopt;
}

std::optional<Line> line_of_node(const Expression& each, const std::vector<std::optional<Line>>& operands) {
  using Kind = Expression::Node::Kind;
  const Kind kind = each.node().kind;
  if (const Polynomial* plain = each.polynomial(); plain != nullptr && plain->degree() <= 1)
    return Line{plain->coefficient(0), plain->coefficient(1)};
  if (kind == Kind::pi) return Line{{0, 1}};
  if (operands.size() != 2 || !operands[0] || !operands[1]) return std::nullopt;
  const Line& left = operands[0].value();
  const Line& right = operands[1].value();
  if (kind == Kind::add) return Line{left.offset + right.offset, left.slope + right.slope};
  if (kind == Kind::subtract) return Line{left.offset - right.offset, left.slope - right.slope};
  if (kind == Kind::multiply) return line_product(left, right);
  const Rational divisor = kind == Kind::divide ? rational_value(each.node().operands[1]).value_or(0) : Rational(0);
  return divisor != 0 ? line_product(left, {1 / divisor}) : std::nullopt;
}

std::optional<Line> line_of(const Expression& expression) {
  return fold<std::optional<Line>>(expression, line_of_node);
}

/// False if the constraint is no bound of the frequency.
bool narrow(Band& band, const ExpressionConstraint& constraint, const Place& rate) {
  const bool is_open = constraint.relation == Relation::positive;
  const bool is_scalar_inequality = constraint.matrix.size() == 1 && constraint.relation != Relation::zero;
  const std::optional<Line> line = is_scalar_inequality ? line_of(constraint.matrix(0, 0)) : std::nullopt;
  if (!line || line->slope.pis != 0) return false;
  const Rational& slope = line->slope.rational;
  if (slope == 0) return is_open ? line->offset > Place() : line->offset >= Place();
  const std::optional<Place> bound = place_product(rate, -1 / slope * line->offset);
  if (!bound) return false;
  Place& end = slope > 0 ? band.from : band.to;
  bool& is_end_open = slope > 0 ? band.is_from_open : band.is_to_open;
  if (slope > 0 ? *bound < end : *bound > end) return true;
  is_end_open = is_open || (is_end_open && *bound == end);
  end = *bound;
  return true;
}

Place size_of(const Place& place) {
  return place.infinite != 0 ? Place::infinity(1) : std::max(place, Rational(-1) * place);
}

}  // namespace

const Expression& Response::expanded() const {
  const std::lock_guard lock(mutex_);
  return expanded_ ? *expanded_ : expanded_.emplace(expand_());
}

std::optional<Place> rate_of(const Expression& frequency) {
  const std::optional<Line> line = line_of(frequency);
  if (!line || !line->offset.is_zero() || (line->slope.rational == 0) == (line->slope.pis == 0)) return std::nullopt;
  return line->slope;
}

bool is_plainly_zero(const Expression& expression) {
  const std::optional<Line> line = line_of(expression);
  return line && line->offset.is_zero() && line->slope.is_zero();
}

Band Band::folded(bool is_discrete) const {
  const Place pi(0, 1);
  const Place turn(0, 2);
  if (!is_discrete) {
    const auto [least, most] = std::pair<Place, Place>(std::minmax(size_of(from), size_of(to)));
    return {from < Place() && to > Place() ? Place() : least, most};
  }
  if (from.infinite != 0 || to.infinite != 0 || to - from >= turn) return {Place(), pi};
  const long bits = 64 + std::max({0L, binary_exponent(from.rational), binary_exponent(from.pis)});
  Place start = from - round_to_grid(from.approximate(bits) / turn.approximate(bits), 0, Rounding::nearest) * turn;
  if (start > pi) start = start - turn;
  if (start <= Rational(-1) * pi) start = start + turn;
  // Now -pi < start <= pi, and end < 3 pi.
  const Place end = start + (to - from);
  const auto [least, most] = std::pair<Place, Place>(std::minmax(size_of(start), size_of(end > pi ? end - turn : end)));
  return {(start <= Place() && end >= Place()) || end >= turn ? Place() : least, end >= pi ? pi : most};
}

std::optional<Band> band_of(const ExpressionProblem& problem) {
  if (problem.response() == nullptr) return std::nullopt;
  Band band;
  for (const Alternatives& constraint : problem.constraints()) {
    if (constraint.cases.size() != 1 || !narrow(band, constraint.cases.front().front(), problem.response()->rate))
      return std::nullopt;
  }
  return band.from < band.to ? std::optional(band) : std::nullopt;
}

}  // namespace atomopt
