#include "model/enclosure/doubles/double_tape.hpp"

#include <numbers>

#include "model/enclosure/doubles/double_series.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

/// A shift takes the square of the degree.
constexpr int most_double_degree = 400;

void round_terms(const Polynomial& polynomial, std::vector<DoubleRange>& terms) {
  std::vector<double> rounded(std::max(polynomial.degree(), 0) + 1);
  round_coefficients<double>(polynomial, rounded);
  terms.clear();
  // Each is within 6 unit roundoffs, which is less than 2^-50.
  for (const double term : rounded) terms.push_back(term * DoubleRange{1 - 0x1p-50, 1 + 0x1p-50});
  if (!std::ranges::all_of(terms, &DoubleRange::is_finite)) terms.assign(1, {});
}

}  // namespace

std::optional<DoubleTape> DoubleTape::of(const Tape& tape, int root) {
  DoubleTape rounded(tape);
  std::vector<bool> is_listed(tape.size());
  bool is_supported = true;
  const auto list = [&](int index) {
    const TapeNode& node = tape[index];
    is_listed[index] = true;
    Step& step = rounded.steps_.emplace_back(Step{index});
    switch (node.operation) {
      case Primitive::polynomial:
        is_supported = node.polynomial.degree() <= most_double_degree;
        if (is_supported) round_terms(node.polynomial, step.numbers);
        break;
      case Primitive::power:
        is_supported = denominator(node.exponent) <= 2 && node.exponent <= limits::degree;
        if (is_supported) step.exponent = numerator(node.exponent).convert_to<int>();
        step.is_root = !is_integer(node.exponent);
        break;
      case Primitive::sum:
      case Primitive::product:
      case Primitive::quotient:
      case Primitive::abs:
      case Primitive::pi:
        for (const Rational& weight : node.weights)
          step.numbers.push_back(weight == 1 ? DoubleRange::point(1) : DoubleRange::of(weight));
        break;
      default:
        is_supported = false;
    }
  };
  const auto is_done = [&](int index) {
    if (is_supported && !is_listed[index] && tape[index].is_wave_sum) {
      std::optional<Harmonics> harmonics = Harmonics::of(tape, tape[index]);
      is_supported = is_listed[index] = harmonics.has_value();
      if (harmonics)
        rounded.steps_.emplace_back(Step{index}).harmonics = std::make_unique<Harmonics>(std::move(*harmonics));
    }
    return !is_supported || is_listed[index];
  };
  compute_missing(tape, root, is_done, list);
  return is_supported ? std::optional(std::move(rounded)) : std::nullopt;
}

void DoubleTape::shift_terms(const Step& polynomial, double center, Shift shift) {
  if (shift == Shift::exact)
    return round_terms((*tape_)[polynomial.node].polynomial.substitute(affine(exact(center), 1)), terms_);
  terms_ = polynomial.numbers;
  shift_by(terms_, center);
}

DoubleJet DoubleTape::from_operands(const Step& step) const {
  const TapeNode& node = (*tape_)[step.node];
  const auto operand = [&](int k) -> const DoubleJet& { return jets_[node.operands[k]]; };
  switch (node.operation) {
    case Primitive::pi:
      return DoubleJet::constant(DoubleRange::widened(std::numbers::pi, std::numbers::pi));
    case Primitive::product:
      return operand(0) * operand(1);
    case Primitive::quotient:
      return operand(0) / operand(1);
    case Primitive::power:
      return power(step.is_root ? sqrt(operand(0)) : operand(0), step.exponent);
    case Primitive::abs:
      return abs(operand(0));
    case Primitive::sum:
      break;
    case Primitive::polynomial:
    case Primitive::real_power:
    case Primitive::cbrt:
    case Primitive::minimum:
    case Primitive::choice:
    case Primitive::by_sign:
    case Primitive::floor:
    case Primitive::share:
    case Primitive::datum:
    case Primitive::data_sum:
    case Primitive::function:
      return {};
  }
  const auto term = [&](int k) {
    return step.numbers[k].lower == 1 && step.numbers[k].upper == 1 ? operand(k) : step.numbers[k] * operand(k);
  };
  DoubleJet sum = step.numbers.empty() ? DoubleJet::constant({0, 0}) : term(0);
  for (int k = 1; k < count(step.numbers); ++k) sum = sum + term(k);
  return sum;
}

DoubleJet DoubleTape::on_interval(double from, double to, Shift shift, bool with_derivatives) {
  const double center = (from + to) / 2;
  const double radius = from == to ? 0 : (DoubleRange{from, to} - DoubleRange::point(center)).size();
  if (!isfinite(center) || !isfinite(radius)) return {};
  for (const Step& step : steps_) {
    DoubleJet& jet = jets_[step.node];
    if ((*tape_)[step.node].operation != Primitive::polynomial) {
      jet = step.harmonics ? step.harmonics->jet({from, to}, with_derivatives) : from_operands(step);
      continue;
    }
    if (radius == 0 && !with_derivatives && shift == Shift::rounded) {
      jet = {value_at(step.numbers, center)};
      continue;
    }
    shift_terms(step, center, shift);
    jet = with_derivatives ? centered_jet(terms_, radius) : DoubleJet{centered_range(terms_, radius)};
  }
  return jets_[steps_.back().node];
}

// With u = x / start >= 1, each node is u^order times a member of its range.
DoubleRange DoubleTape::range_on_ray(double start) {
  constexpr DoubleRange fading{0, 1};
  std::vector<double> orders(jets_.size());
  for (const Step& step : steps_) {
    const TapeNode& node = (*tape_)[step.node];
    const auto order_of = [&](int k) { return orders[node.operands[k]]; };
    double& order = orders[step.node];
    DoubleRange sum{0, 0};
    if (step.harmonics) {
      sum = step.harmonics->jet({}, false).value;
    } else if (node.operation == Primitive::polynomial) {
      order = count(step.numbers) - 1;
      DoubleRange scale{1, 1};
      for (const DoubleRange& term : step.numbers) sum = fading * sum + term * std::exchange(scale, start * scale);
    } else if (node.operation == Primitive::sum) {
      order = order_of(0);
      for (int k = 1; k < count(node.operands); ++k) order = std::max(order, order_of(k));
      for (int k = 0; k < count(node.operands); ++k) {
        const DoubleRange term = step.numbers[k] * jets_[node.operands[k]].value;
        sum = sum + (order_of(k) < order ? fading * term : term);
      }
    } else {
      sum = from_operands(step).value;
      if (!node.operands.empty()) order = order_of(0) * step.exponent / (step.is_root ? 2 : 1);
      if (node.operands.size() == 2) order += node.operation == Primitive::product ? order_of(1) : -order_of(1);
    }
    // Orders of this kind add and multiply without rounding.
    if (abs(order) > 0x1p20 || std::fmod(order, 0x1p-10) != 0) return {};
    jets_[step.node] = {sum};
  }
  const DoubleRange factor = jets_[steps_.back().node].value;
  const double order = orders[steps_.back().node];
  if (order <= 0) return order < 0 ? fading * factor : factor;
  return factor.sign() > 0 ? DoubleRange{factor.lower, infinity<double>()} : DoubleRange();
}

}  // namespace atomopt
