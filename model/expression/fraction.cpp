#include "model/expression/fraction.hpp"

#include "model/expression/node.hpp"
#include "model/polynomial/algebra.hpp"

namespace atomopt {

Fraction reduced(Polynomial top, Polynomial bottom) {
  if (top.is_zero()) return {};
  if (bottom.degree() > 0) {
    const Polynomial factor = gcd(top, bottom);
    top = divide_exactly(top, factor).value();
    bottom = divide_exactly(bottom, factor).value();
  }
  const Rational leading = bottom.coefficient(bottom.degree());
  return {top / leading, bottom / leading};
}

Fraction operator+(const Fraction& left, const Fraction& right) {
  if (left.top.is_zero() || right.top.is_zero()) return left.top.is_zero() ? right : left;
  if ((left.bottom - right.bottom).is_zero()) return reduced(left.top + right.top, left.bottom);
  return reduced(left.top * right.bottom + right.top * left.bottom, left.bottom * right.bottom);
}

Fraction operator*(const Fraction& left, const Fraction& right) {
  return reduced(left.top * right.top, left.bottom * right.bottom);
}

std::optional<Fraction> as_fraction(const Expression& expression) {
  using Kind = Expression::Node::Kind;
  using Known = std::optional<Fraction>;
  return fold<Known>(expression, [](const Expression& part, const std::vector<Known>& operands) -> Known {
    if (const Polynomial* polynomial = part.polynomial()) return Fraction{*polynomial};
    if (operands.size() != 2) return std::nullopt;
    const Known& a = operands[0];
    const Known& b = operands[1];
    if (!a || !b) return std::nullopt;
    const Kind kind = part.node().kind;
    if (kind == Kind::add || kind == Kind::subtract)
      return *a + Fraction{kind == Kind::add ? b->top : -b->top, b->bottom};
    if (kind == Kind::multiply) return *a * *b;
    return kind == Kind::divide && !b->top.is_zero() ? Known(*a * Fraction{b->bottom, b->top}) : std::nullopt;
  });
}

}  // namespace atomopt
