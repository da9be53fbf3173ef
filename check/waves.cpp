#include "check/waves.hpp"

#include "model/enclosure/balls/evaluator.hpp"

#include <set>

namespace atomopt {

Waves::Waves(Tape tape, const std::vector<int>& roots) : tape_(std::move(tape)) {
  for (const int root : roots) {
    compute_missing(
        tape_, root, [&](int index) { return rates_.contains(index); },
        [&](int index) { rates_.emplace(index, find_rate(index)); });
  }
  // A floor needs only the roots of its sine, which come twice in each turn.
  std::set<int> valued(roots.begin(), roots.end());
  for (const auto& [index, rate] : rates_) {
    const std::vector<int>& operands = tape_[index].operands;
    valued.insert(operands.begin(), operands.end() - int{tape_[index].operation == Primitive::floor});
  }
  for (auto& [wave, rate] : waves_) rate.multiple *= valued.contains(wave) ? 1 : 2;
}

bool Waves::repeats(int root) const {
  const std::optional<Rate>& rate = rates_.at(root);
  return rate && rate->multiple == 0;
}

std::optional<Waves::Rate> Waves::find_rate(int index) {
  // A copy, since the tape grows below.
  const TapeNode node = tape_[index];
  if (node.is_constant) return Rate();
  if (node.operation == Primitive::polynomial)
    return node.is_affine ? std::optional(as_rate(Polynomial(node.polynomial.coefficient(1)))) : std::nullopt;
  if (std::ranges::all_of(node.operands, [&](int operand) { return repeats(operand); })) return Rate();
  std::vector<Combination> inner;
  for (const int operand : node.operands) {
    const std::optional<Rate>& rate = rates_.at(operand);
    if (!rate) return std::nullopt;
    inner.push_back(as_combination(*rate));
  }
  if (node.is_wave()) {
    waves_.emplace(index, as_rate(inner.front()));
    return Rate();
  }
  // A common period is one of the roots of its sine too, so the argument moves by a whole number.
  if (node.operation == Primitive::floor) return as_rate(inner.front());
  if (node.operation == Primitive::sum) {
    Combination sum;
    for (int k = 0; k < count(inner); ++k) sum = std::move(sum) + node.weights[k] * inner[k];
    return as_rate(std::move(sum));
  }
  const bool is_product = node.operation == Primitive::product;
  const int moving = is_product && tape_[node.operands.front()].is_constant ? 1 : 0;
  if ((!is_product && node.operation != Primitive::quotient) || !tape_[node.operands[1 - moving]].is_constant)
    return std::nullopt;
  // The multiple stays outside, so that x/pi and 2x/pi have one unit.
  const Rate rate = as_rate(inner[moving]);
  const Combination unit = tape_.opened(rate.unit);
  const Combination factor = tape_.opened(node.operands[1 - moving]);
  return as_rate(rate.multiple * (is_product ? tape_.product(unit, factor) : tape_.quotient(unit, factor)));
}

Waves::Rate Waves::as_rate(Combination constant) {
  std::erase_if(constant.terms, [](const auto& term) { return term.second == 0; });
  const Rational multiple =
      constant.terms.empty() ? constant.polynomial.coefficient(0) : constant.terms.begin()->second;
  return multiple == 0 ? Rate() : Rate{multiple, tape_.add(1 / multiple * std::move(constant))};
}

Combination Waves::as_combination(const Rate& rate) const {
  return rate.multiple == 0 ? Combination() : rate.multiple * tape_.opened(rate.unit);
}

std::optional<WavePeriod> Waves::period(Watch& watch) const {
  if (waves_.empty()) return std::nullopt;
  const int unit = waves_.begin()->second.unit;
  Rational common;
  Rational fastest;
  for (const auto& [wave, rate] : waves_) {
    if (rate.unit != unit) return std::nullopt;
    common = Rational(Integer(gcd(numerator(common), numerator(rate.multiple))),
                      Integer(lcm(denominator(common), denominator(rate.multiple))));
    fastest = std::max(fastest, Rational(abs(rate.multiple)));
  }
  Evaluator evaluator(tape_, {Place(), Place()}, watch);
  const std::optional<Rational> lower = evaluator.lower(unit);
  const std::optional<Rational> upper = evaluator.upper(unit);
  if (evaluator.domain(unit) != Domain::everywhere || !lower || !upper || *lower * *upper <= 0) return std::nullopt;
  const auto [least, most] = std::minmax({Rational(abs(*lower)), Rational(abs(*upper))});
  const Place turn(0, 2 / common);
  return WavePeriod{turn.approximate(Accuracy().bits, Rounding::down) / most,
                    turn.approximate(Accuracy().bits, Rounding::up) / least, fastest / common};
}

int Waves::with_operands(int index, const std::map<int, int>& replaced) {
  return tape_.add_with_operands(tape_[index], [&](int operand) { return replaced.at(operand); });
}

int Waves::frozen(int root, const Rational& phase) {
  std::map<int, int> at_phase;
  std::map<int, int> still;
  const auto add_both = [&](int index) {
    const bool is_polynomial = tape_[index].operation == Primitive::polynomial;
    // Only what has a rate can be part of an angle.
    if (rates_.at(index))
      at_phase[index] = is_polynomial ? tape_.add(Combination(Polynomial(tape_[index].polynomial(phase))))
                                      : with_operands(index, at_phase);
    still[index] = repeats(index) ? at_phase.at(index) : with_operands(index, still);
  };
  compute_missing(
      tape_, root, [&](int index) { return still.contains(index); }, add_both);
  return still.at(root);
}

bool has_wave(const Tape& tape) {
  for (int index = 0; index < tape.size(); ++index) {
    if (tape[index].is_wave() && !tape[index].is_constant) return true;
  }
  return false;
}

}  // namespace atomopt
