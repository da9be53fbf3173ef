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
  friend BallNumber operator+(const BallNumber& a, const BallNumber& b) { return of(arb_add, a, b); }
  friend BallNumber operator-(const BallNumber& a, const BallNumber& b) { return of(arb_sub, a, b); }
  friend BallNumber operator*(const BallNumber& a, const BallNumber& b) { return of(arb_mul, a, b); }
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
