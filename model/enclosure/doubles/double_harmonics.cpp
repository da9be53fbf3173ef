#include "model/enclosure/doubles/double_harmonics.hpp"

#include <numbers>

namespace atomopt {
namespace {

/// factor * pi^pis * x^degree.
struct SingleTerm {
  Rational factor = 1;
  int pis = 0;
  int degree = 0;
};

std::optional<SingleTerm> single_term(const Tape& tape, int index, int depth = 0) {
  constexpr int most_depth = 8;
  const TapeNode& node = tape[index];
  if (node.operation == Primitive::pi) return SingleTerm{1, 1, 0};
  if (node.operation == Primitive::polynomial) {
    const bool is_linear = node.polynomial.degree() == 1 && node.polynomial.coefficient(0) == 0;
    return is_linear ? std::optional(SingleTerm{node.polynomial.coefficient(1), 0, 1}) : std::nullopt;
  }
  if (depth == most_depth || (node.operation != Primitive::product && node.weights.size() != 1)) return std::nullopt;
  SingleTerm product{node.weights.empty() ? Rational(1) : node.weights.front()};
  for (const int operand : node.operands) {
    const std::optional<SingleTerm> term = single_term(tape, operand, depth + 1);
    if (!term) return std::nullopt;
    product = {product.factor * term->factor, product.pis + term->pis, product.degree + term->degree};
  }
  return product;
}

}  // namespace

std::optional<Harmonics> Harmonics::of(const Tape& tape, const TapeNode& sum) {
  std::vector<SingleTerm> arguments;
  Integer top = 0;
  Integer bottom = 1;
  for (const int wave : sum.operands) {
    const std::optional<SingleTerm> argument = single_term(tape, tape[wave].operands.front());
    if (!argument || argument->degree != 1 || argument->factor == 0 || argument->pis > 1 ||
        (!arguments.empty() && argument->pis != arguments.front().pis))
      return std::nullopt;
    top = gcd(top, numerator(argument->factor));
    bottom = lcm(bottom, denominator(argument->factor));
    arguments.push_back(*argument);
  }
  const Rational unit = Rational(top) / Rational(bottom);
  constexpr int most_multiples_for_a_wave = 16;
  const int most_multiple = std::min(WaveTable::most_waves - 1, most_multiples_for_a_wave * count(arguments));
  std::map<int, std::array<Rational, 2>> weights;
  for (int k = 0; k < count(arguments); ++k) {
    const Rational multiple = abs(arguments[k].factor) / unit;
    if (multiple > most_multiple) return std::nullopt;
    const bool is_sine = tape[sum.operands[k]].is_sine();
    weights[multiple.convert_to<int>()].at(int{is_sine}) +=
        is_sine && arguments[k].factor < 0 ? -sum.weights[k] : sum.weights[k];
  }
  std::vector<WaveTable::Wave> waves(weights.rbegin()->first + 1);
  for (const auto& [multiple, pair] : weights) waves[multiple] = {to_real<double>(pair[0]), to_real<double>(pair[1])};
  const double scale = arguments.front().pis == 0 ? 1 : std::numbers::pi;
  return Harmonics{DoubleRange::of(unit) * DoubleRange::widened(scale, scale), WaveTable(waves, 2)};
}

}  // namespace atomopt
