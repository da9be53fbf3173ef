// The rows of affine forms at a point, as balls.
#include "model/enclosure/balls/matrix_entries.hpp"
#include "model/enclosure/balls/node_rules.hpp"
#include "model/expression/affine_forms.hpp"

namespace atomopt {
namespace {

struct BallNumber {
  BallNumber() = default;
  explicit BallNumber(int whole) { arb_set_si(ball, whole); }
  explicit BallNumber(Ball value) : ball(std::move(value)) {}

  bool is_zero() const { return arb_is_zero(ball) != 0; }
  // Half the work on a long series is doubling, and weights of 1 or -1.
  friend BallNumber operator+(const BallNumber& a, const BallNumber& b) {
    if (&a != &b) return of(arb_add, a, b);
    BallNumber twice;
    arb_mul_2exp_si(twice.ball, a.ball, 1);
    return twice;
  }
  friend BallNumber operator-(const BallNumber& a, const BallNumber& b) { return of(arb_sub, a, b); }
  friend BallNumber operator*(const BallNumber& a, const BallNumber& b) {
    if (arb_is_exact(a.ball) == 0 || arf_is_special(arb_midref(a.ball)) != 0 ||
        arf_cmpabs_2exp_si(arb_midref(a.ball), 0) != 0)
      return of(arb_mul, a, b);
    BallNumber same;
    (arb_is_one(a.ball) != 0 ? arb_set : arb_neg)(same.ball, b.ball);
    return same;
  }
  static BallNumber of(BallOperation operation, const BallNumber& a, const BallNumber& b) {
    BallNumber result;
    operation(result.ball, a.ball, b.ball, Float::bits());
    return result;
  }

  Ball ball;
};

}  // namespace

std::optional<BallMatrix> BallMatrix::rows_at(const AffineForms& forms, const Rational& x, Watch& watch) {
  Evaluator evaluator(forms.tape(), {x, x, Anchor::none, {1, Float::bits()}}, watch);
  auto found = forms.rows<BallNumber>([&](int node) -> std::optional<BallNumber> {
    const Enclosure& value = evaluator.enclosure(node);
    if (value.domain != Domain::everywhere || !value.range.is_finite()) return std::nullopt;
    return BallNumber(value.range.ball());
  });
  if (!found) return std::nullopt;
  if (arb_is_positive(found->weight_of_abs.ball) != 0)
    throw InputError("an abs of unknowns must stand on the lesser side, as in abs(e) <= d");
  if (arb_is_nonpositive(found->weight_of_abs.ball) == 0) return std::nullopt;
  return made(count(found->rows), count(found->rows.front()),
              [&](arb_ptr entry, int i, int j) { arb_swap(entry, found->rows[i][j].ball); });
}

}  // namespace atomopt
