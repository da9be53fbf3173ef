// The rows of affine forms at a point, as balls.
#include <deque>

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

/// With more bits for the steps that cancel, as 1 - erf(x) does far out.
class SharpValues {
 public:
  SharpValues(const Tape& tape, const Rational& x, Watch& watch) : tape_(tape), x_(x), watch_(watch) {}

  std::optional<BallNumber> at(int node) {
    constexpr long most_lost_bits = 32;
    constexpr int most_doublings = 4;
    const long wanted = Float::bits();
    for (int doublings = 0;; ++doublings) {
      if (doublings == count(evaluators_))
        evaluators_.emplace_back(tape_, Segment{x_, x_, Anchor::none, {1, wanted << doublings}}, watch_);
      const Enclosure& value = evaluators_[doublings].enclosure(node);
      std::optional<BallNumber> found;
      if (value.domain == Domain::everywhere && value.range.is_finite()) found.emplace(value.range.ball());
      if (value.domain == Domain::nowhere || doublings == most_doublings ||
          (found && arb_rel_accuracy_bits(found->ball) >= wanted - most_lost_bits))
        return found;
    }
  }

 private:
  const Tape& tape_;
  const Rational& x_;
  Watch& watch_;
  std::deque<Evaluator> evaluators_;
};

}  // namespace

std::optional<BallMatrix> BallMatrix::rows_at(const AffineForms& forms, const Rational& x, Watch& watch) {
  SharpValues values(forms.tape(), x, watch);
  auto found = forms.rows<BallNumber>([&](int node) { return values.at(node); });
  if (!found) return std::nullopt;
  if (arb_is_positive(found->weight_of_abs.ball) != 0)
    throw InputError("an abs of unknowns must stand on the lesser side, as in abs(e) <= d");
  if (arb_is_nonpositive(found->weight_of_abs.ball) == 0) return std::nullopt;
  return made(count(found->rows), count(found->rows.front()),
              [&](arb_ptr entry, int i, int j) { arb_swap(entry, found->rows[i][j].ball); });
}

}  // namespace atomopt
