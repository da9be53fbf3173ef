#include "check/stretches.hpp"

#include "check/proof.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/support/miscalculation.hpp"

namespace atomopt {
namespace {

bool attains_far_out(const Fraction& f, int direction, const std::optional<Rational>& upper) {
  if (f.top.degree() > f.bottom.degree())
    return sign_at_infinity(f.top, direction) != sign_at_infinity(f.bottom, direction);
  return upper && f.top.coefficient(f.bottom.degree()) / f.bottom.coefficient(f.bottom.degree()) <= *upper;
}

}  // namespace

bool StretchChecker::rules_out(SignOracle& oracle) {
  FractionParts::Part part(parts_, oracle);
  if (part.is_feasible() == false) return true;
  const Fraction* f = part.minimand();
  if (f == nullptr || !lower_) return false;
  if (!above_lower_.contains(f)) above_lower_.emplace(f, f->above(*lower_));
  const std::optional<int> top = oracle.sign(above_lower_.at(f));
  const std::optional<int> bottom = oracle.sign_without_roots(f->bottom);
  return top && bottom && *top * *bottom >= 0;
}

bool StretchChecker::rules_out(const Rational& point) {
  PointSigns signs(point, cache_);
  return rules_out(signs);
}

bool StretchChecker::rules_out(const SignStretch& stretch) {
  StretchSigns signs(stretch, cache_);
  if (!stretch.root) return rules_out(signs);
  for (signs.side = -1; signs.side <= 1; ++signs.side) {
    if (!rules_out(signs)) return false;
  }
  return true;
}

bool StretchChecker::attains(const SignStretch& witness, int side, const std::optional<Rational>& upper) {
  require(witness.root || !witness.from || !witness.to, "a witness is a root or a ray");
  StretchSigns signs(witness, cache_);
  signs.side = side;
  FractionParts::Part part(parts_, signs);
  if (part.is_feasible() != true) return false;
  const Fraction& f = *part.minimand();
  if (!witness.root) return attains_far_out(f, witness.from ? 1 : -1, upper);
  const auto sign_of_ratio = [&](const Polynomial& top) -> std::optional<int> {
    const std::optional<int> first = signs.sign(top);
    const std::optional<int> second = signs.sign(f.bottom);
    return first && second ? std::optional(*first * *second) : std::nullopt;
  };
  const bool is_negative_beside = sign_of_ratio(f.top) == -1;
  signs.side = 0;
  // In lowest terms, a root of the denominator is a pole.
  if (signs.sign(f.bottom) == 0) {
    confirm(signs.sign(f.top) != 0, "the lowest terms of a fraction");
    return is_negative_beside;
  }
  return upper && sign_of_ratio(f.above(*upper)).value_or(1) <= 0;
}

}  // namespace atomopt
