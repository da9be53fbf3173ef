#include "check/stretches.hpp"

#include "check/proof.hpp"
#include "model/roots/real_root.hpp"
#include "model/support/miscalculation.hpp"

namespace atomopt {
namespace {

class PointSigns final : public SignOracle {
 public:
  explicit PointSigns(const Rational& point) : point_(point) {}
  std::optional<int> sign(const Polynomial& polynomial) override { return sign_at(polynomial, point_); }

 private:
  const Rational& point_;
};

/// By Descartes' rule, on the part of a stretch that `side` names.
class StretchSigns final : public SignOracle {
 public:
  StretchSigns(const SignStretch& stretch, std::vector<Polynomial>& open_signs, Watch& watch)
      : stretch_(stretch), open_signs_(open_signs), watch_(watch) {
    open_signs.clear();
    require(stretch.from || stretch.to, "a piece has no finite end");
    require(!stretch.from || !stretch.to || *stretch.from < *stretch.to, "a piece is empty");
    if (!stretch.root) return;
    require(stretch.from && stretch.to &&
                sign_at(*stretch.root, *stretch.from) * sign_at(*stretch.root, *stretch.to) < 0 &&
                variations(*stretch.root) == 1,
            "the piece does not isolate one root");
  }

  std::optional<int> sign(const Polynomial& polynomial) override {
    const auto [entry, is_new] = known_.try_emplace(&polynomial.storage(), polynomial, Roots::none);
    if (is_new) entry->second.second = roots_of(polynomial);
    const Roots roots = entry->second.second;
    if (roots == Roots::unknown) return std::nullopt;
    if (roots == Roots::none) return sign_inside(polynomial);
    return side == 0 ? 0 : sign_at(polynomial, (side < 0 ? stretch_.from : stretch_.to).value());
  }

  std::optional<int> sign_without_roots(const Polynomial& polynomial) override {
    return stretch_.root ? sign(polynomial) : sign_inside(polynomial);
  }

  int side = 0;

 private:
  enum class Roots { none, only_the_root, unknown };

  int sign_inside(const Polynomial& polynomial) const {
    if (stretch_.from && stretch_.to) return sign_at(polynomial, (*stretch_.from + *stretch_.to) / 2);
    return sign_at_infinity(polynomial, stretch_.from ? 1 : -1);
  }

  int variations(const Polynomial& polynomial) const {
    watch_.poll();
    if (stretch_.from && stretch_.to) return sign_variations(polynomial, *stretch_.from, *stretch_.to);
    const Polynomial outward =
        polynomial.substitute(stretch_.from ? affine(*stretch_.from, 1) : affine(stretch_.to.value(), -1));
    int changes = 0;
    for (int k = 0; k < outward.degree(); ++k)
      changes += int{outward.coefficient(k).sign() == -sign_at_infinity(outward, 1)};
    return changes;
  }

  Roots roots_of(const Polynomial& polynomial) {
    if (variations(polynomial) == 0) return Roots::none;
    if (stretch_.root && stretch_.from && stretch_.to) {
      const auto end_signs = [&](const Polynomial& of) {
        return sign_at(of, *stretch_.from) * sign_at(of, *stretch_.to);
      };
      if (end_signs(polynomial) != 0 && end_signs(gcd(polynomial, *stretch_.root)) < 0 &&
          variations(squarefree_part(polynomial)) == 1)
        return Roots::only_the_root;
    }
    open_signs_.push_back(polynomial);
    return Roots::unknown;
  }

  const SignStretch& stretch_;
  std::vector<Polynomial>& open_signs_;
  Watch& watch_;
  /// Each polynomial is held, so that its address stays its own.
  std::map<const Polynomial::Storage*, std::pair<Polynomial, Roots>> known_;
};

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
  PointSigns signs(point);
  return rules_out(signs);
}

bool StretchChecker::rules_out(const SignStretch& stretch) {
  StretchSigns signs(stretch, open_signs_, watch_);
  if (!stretch.root) return rules_out(signs);
  for (signs.side = -1; signs.side <= 1; ++signs.side) {
    if (!rules_out(signs)) return false;
  }
  return true;
}

bool StretchChecker::attains(const SignStretch& witness, int side, const std::optional<Rational>& upper) {
  require(witness.root || !witness.from || !witness.to, "a witness is a root or a ray");
  StretchSigns signs(witness, open_signs_, watch_);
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
