#include "provers/signs/fraction_value.hpp"

#include "model/enclosure/balls/evaluator.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/roots/root_values.hpp"

namespace atomopt {

const std::pair<Rational, Rational>& FractionValue::between(long bits, Watch& watch) {
  for (long trial = bits; bits_ < bits; trial *= 2) {
    const Rational x = root_.approximate(trial, watch);
    if (root_.exact_value()) {
      bounds_.first = bounds_.second = fraction_.top(x) / fraction_.bottom(x);
      bits_ = std::numeric_limits<long>::max();
      break;
    }
    Tape tape;
    const int node = tape.add(tape.quotient(fraction_.top, fraction_.bottom));
    Evaluator evaluator(tape, {root_.from(), root_.to(), Anchor::none, {3, 2 * trial + 64}}, watch);
    std::optional<Rational> lower = evaluator.lower(node);
    std::optional<Rational> upper = evaluator.upper(node);
    if (!lower || !upper) {
      if (evaluator.domain(node) == Domain::everywhere) throw InputError("a value is past the limit of 2^262144");
      continue;
    }
    bounds_ = {std::move(*lower), std::move(*upper)};
    bits_ = trial;
  }
  return bounds_;
}

/// Even functions make most ties, and need no algebra.
bool FractionValue::mirrors(FractionValue& other, Watch& watch) {
  RealRoot image(reflected(other.root_.polynomial()), -other.root_.to(), -other.root_.from());
  return compare_roots(root_, image, watch) == 0 &&
         (fraction_.top * reflected(other.fraction_.bottom) - reflected(other.fraction_.top) * fraction_.bottom)
             .is_zero();
}

int FractionValue::compare(FractionValue& other, Watch& watch) {
  constexpr long algebra_from_bits = 512;
  for (long bits = 64; bits <= algebra_from_bits; bits *= 2) {
    const auto& [from, to] = between(bits, watch);
    const auto& [other_from, other_to] = other.between(bits, watch);
    if (to < other_from) return -1;
    if (other_to < from) return 1;
    const Rational guess = simplest_between(std::max(from, other_from), std::min(to, other_to));
    if ((equals(guess) && other.equals(guess)) || mirrors(other, watch)) return 0;
  }
  const auto as_polynomial = [](FractionValue& value) {
    return quotient_modulo(value.fraction_.top, value.fraction_.bottom, minimal_polynomial(value.root_));
  };
  const Polynomial mine = as_polynomial(*this);
  const Polynomial theirs = as_polynomial(other);
  return compare_values(mine, root_, theirs, other.root_, watch);
}

}  // namespace atomopt
