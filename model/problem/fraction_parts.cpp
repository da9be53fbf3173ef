#include "model/problem/fraction_parts.hpp"

namespace atomopt {
namespace {

/// An abs comes here only to be negated.
Fraction combined_fraction(const TapeNode& node, const std::vector<const Fraction*>& operands, Watch& watch) {
  if (operands.empty()) return {node.polynomial};
  const Fraction& a = *operands.front();
  const Fraction& b = *operands.back();
  if (node.operation == Primitive::abs) return {-a.top, a.bottom};
  if (node.operation == Primitive::product) return a * b;
  if (node.operation == Primitive::quotient) return a * Fraction{b.bottom, b.top};
  if (node.operation == Primitive::power)
    return {pow(a.top, node.exponent.convert_to<int>()), pow(a.bottom, node.exponent.convert_to<int>())};
  Fraction sum;
  for (int k = 0; k < count(operands); ++k) {
    watch.poll();
    sum = sum + Fraction{operands[k]->top * node.weights[k], operands[k]->bottom};
  }
  return sum;
}

}  // namespace

const Fraction& FractionParts::fraction(int node, const std::vector<const Fraction*>& operands) {
  std::pair key(node, operands);
  if (const auto known = fractions_.find(key); known != fractions_.end()) return known->second;
  watch_.poll();
  return fractions_.emplace(std::move(key), combined_fraction(problem_.tape[node], operands, watch_)).first->second;
}

// A denominator divides a product of divisors, none of which vanishes here.
std::optional<int> FractionParts::Part::sign(const Fraction& fraction) {
  const std::optional<int> top = oracle_.sign(fraction.top);
  const std::optional<int> bottom = top ? oracle_.sign_without_roots(fraction.bottom) : std::nullopt;
  return top && bottom ? std::optional(*top * *bottom) : std::nullopt;
}

const FractionParts::Part::Value& FractionParts::Part::value(int node) {
  compute_missing(
      whole_.problem_.tape, node, [&](int index) { return values_.contains(index); },
      [&](int index) { values_.emplace(index, compute(index)); });
  return values_.at(node);
}

FractionParts::Part::Value FractionParts::Part::compute(int node) {
  const TapeNode& step = whole_.problem_.tape[node];
  std::vector<const Fraction*> operands;
  for (const int operand : step.operands) {
    if (values_.at(operand).is_undefined) return {nullptr, true};
    operands.push_back(values_.at(operand).fraction);
  }
  if (std::ranges::count(operands, nullptr) > 0) return {};
  if (step.operation == Primitive::quotient) {
    const std::optional<int> divisor = oracle_.sign(operands[1]->top);
    if (!divisor || *divisor == 0) return {nullptr, divisor.has_value()};
  }
  if (step.operation == Primitive::abs || step.operation == Primitive::minimum) {
    const std::optional<int> side = sign(*operands.back());
    if (!side) return {};
    if (step.operation == Primitive::minimum) return {operands[*side < 0 ? 0 : 1]};
    if (*side >= 0) return {operands[0]};
  }
  return {&whole_.fraction(node, operands)};
}

std::optional<bool> FractionParts::Part::holds(const std::vector<SignCondition>& conditions) {
  std::optional<bool> all = true;
  for (const SignCondition& condition : conditions) {
    const Value& found = value(condition.node);
    const std::optional<int> side = found.fraction != nullptr ? sign(*found.fraction) : std::nullopt;
    if (found.is_undefined || (side && !condition.allowed.holds(*side))) return false;
    if (!side) all.reset();
  }
  return all;
}

std::optional<bool> FractionParts::Part::is_feasible() {
  bool is_known = true;
  for (const SignCases& cases : whole_.problem_.constraints) {
    std::optional<bool> any = false;
    for (auto conditions = cases.begin(); conditions != cases.end() && any != true; ++conditions) {
      const std::optional<bool> verdict = holds(*conditions);
      if (verdict != false) any = verdict;
    }
    if (any == false) return false;
    is_known = is_known && any.has_value();
  }
  const Value& objective = value(whole_.problem_.minimand);
  if (objective.is_undefined) return false;
  return is_known && objective.fraction != nullptr ? std::optional(true) : std::nullopt;
}

}  // namespace atomopt
