// Derivatives on a tape.
#include "model/expression/data_sum.hpp"

namespace atomopt {
namespace {

Combination slope_of_quotient(Tape& tape, int quotient, const Combination& numerator, const Combination& divisor) {
  Combination slope = tape.quotient(numerator, tape.power(divisor, 2));
  if (slope.terms.size() == 1 && slope.polynomial.is_zero()) tape.mark_as_slope(slope.terms.begin()->first, quotient);
  return slope;
}

Combination slope_of_node(Tape& tape, int index, const std::vector<std::optional<Combination>>& slopes) {
  const TapeNode node = tape[index];
  if (node.is_constant) return {};
  const auto value = [&](int k) { return tape.opened(node.operands[k]); };
  const auto slope = [&](int k) { return slopes[node.operands[k]].value(); };
  const auto times = [&](Combination one, Combination other) {
    return one.rational_value() == 0 || other.rational_value() == 0 ? Combination()
                                                                    : tape.product(std::move(one), std::move(other));
  };
  const Combination self = Combination::of(index);
  switch (node.operation) {
    case Primitive::product:
      return times(slope(0), value(1)) + times(value(0), slope(1));
    case Primitive::quotient:
      if (tape[node.operands[1]].is_constant) return tape.quotient(slope(0), value(1));
      if (tape[node.operands[0]].is_constant) return tape.quotient(Rational(-1) * times(self, slope(1)), value(1));
      return slope_of_quotient(tape, index, times(slope(0), value(1)) - times(value(0), slope(1)), value(1));
    case Primitive::power:
      return node.exponent * times(slope(0), tape.power(value(0), node.exponent - 1));
    case Primitive::real_power:
      return slope(0);
    case Primitive::cbrt:
      return Rational(1, 3) * tape.quotient(slope(0), tape.power(self, 2));
    case Primitive::abs:
      return tape.call(Primitive::choice, {Rational(-1) * slope(0), slope(0), value(0)});
    case Primitive::minimum:
    case Primitive::choice:
      return tape.call(Primitive::choice, {slope(0), slope(1), value(2)});
    case Primitive::by_sign:
      return tape.by_sign(Combination::of(node.operands[3]), slope(0), slope(1), slope(2));
    case Primitive::floor:
      return {};
    case Primitive::function:
      return slope(0).rational_value() == 0 ? Combination()
                                            : node.function->enclosures().slope(tape, value(0), slope(0));
    case Primitive::polynomial:
      return node.polynomial.derivative();
    case Primitive::data_sum: {
      RowTape rows{node.rows->tape, 0, node.rows->rows};
      rows.term = add_slope(rows.tape, node.rows->term);
      return tape.sum_of_rows(std::move(rows));
    }
    case Primitive::datum:
    case Primitive::pi:
    case Primitive::share:
    case Primitive::sum:
      break;
  }
  Combination sum;
  for (int k = 0; k < count(node.weights); ++k) {
    if (node.weights[k] != 0) sum = std::move(sum) + node.weights[k] * slope(k);
  }
  return sum;
}

/// A polynomial and a node of which this node is the product.
std::pair<Polynomial, int> without_polynomial_factors(const Tape& tape, int node) {
  Polynomial factor = 1;
  while (tape[node].operation == Primitive::product) {
    const std::vector<int>& operands = tape[node].operands;
    const auto plain = std::ranges::find_if(operands, [&](int operand) { return tape.opened(operand).terms.empty(); });
    if (plain == operands.end() || tape.powers() == Powers::kept) break;
    factor = factor * tape.opened(*plain).polynomial;
    node = plain == operands.begin() ? operands.back() : operands.front();
  }
  return {factor, node};
}

}  // namespace

int add_slope(Tape& tape, int node) {
  std::vector<std::optional<Combination>> slopes(tape.size());
  compute_missing(
      tape, node, [&](int index) { return slopes[index].has_value(); },
      [&](int index) { slopes[index] = slope_of_node(tape, index, slopes); });
  return tape.add(slopes[node].value());
}

int with_factors_collected(Tape& tape, int node) {
  const Combination whole = tape.opened(node);
  std::map<int, Polynomial> factors;
  for (const auto& [term, weight] : whole.terms) {
    const auto [factor, rest] = without_polynomial_factors(tape, term);
    factors[rest] = factors[rest] + factor * weight;
  }
  if (factors.size() == whole.terms.size()) return node;
  Combination sum = whole.polynomial;
  for (const auto& [rest, factor] : factors) sum = std::move(sum) + tape.product(factor, Combination::of(rest));
  return tape.add(sum);
}

}  // namespace atomopt
