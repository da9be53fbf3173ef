// Runs the steps on degrees and rough values, to refuse oversized input before any expansion.
#include <algorithm>
#include <charconv>
#include <cmath>

#include "model/support/limits.hpp"
#include "text/parser.hpp"

namespace atomopt {
namespace {

/// `value` is NaN unless the expression is a constant within the range of doubles.
struct Bound {
  double degree = 0;
  double value = NAN;
};

double rough_value(const Source& source, const Step& step) {
  std::string_view text = source.text().substr(step.offset, step.argument);
  const std::string plain = step.operation == Operation::superscript ? superscript_text(text) : "";
  if (!plain.empty()) text = plain;
  double value = NAN;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return end == text.data() + text.size() && error == std::errc() ? value : NAN;
}

/// An exponent that is unknown or has lost digits counts as 0 here; the exact evaluation checks it again.
double whole_or_zero(double value) { return value > 0 && value == std::floor(value) ? value : 0; }

Bound combine(Operation operation, const Bound& left, const Bound& right) {
  switch (operation) {
    case Operation::add:
    case Operation::subtract: {
      // A sum that cancels or absorbs digits is not known any more.
      const double sum = operation == Operation::add ? left.value + right.value : left.value - right.value;
      const bool small = std::max(std::abs(left.value), std::abs(right.value)) < 1e15;
      return {std::max(left.degree, right.degree), small ? sum : NAN};
    }
    case Operation::multiply:
      return {left.degree + right.degree, left.value * right.value};
    case Operation::divide:
      return {left.degree, right.value == 0 ? NAN : left.value / right.value};
    case Operation::power:
      return {left.degree > 0 ? left.degree * whole_or_zero(right.value) : 0, std::pow(left.value, right.value)};
    default:
      return {right.degree > 0 ? right.degree * whole_or_zero(left.value) : 0, NAN};
  }
}

}  // namespace

void refuse_past_limits(const Source& source, const ParsedText& parsed) {
  std::vector<Bound> stack;
  const auto pop = [&] {
    const Bound top = stack.back();
    stack.pop_back();
    return top;
  };
  for (const Step& step : parsed.steps) {
    switch (step.operation) {
      case Operation::number:
      case Operation::superscript:
        if (step.argument > limits::digits + 16)
          source.fail(step.offset, "this number is past the limit of 1,000,000 digits");
        stack.push_back({0, rough_value(source, step)});
        break;
      case Operation::variable:
        stack.push_back({1, NAN});
        break;
      case Operation::negate:
        stack.back().value *= -1;
        break;
      case Operation::matrix: {
        Bound whole;
        for (std::uint32_t k = 0; k < step.argument * step.count; ++k)
          whole.degree = std::max(whole.degree, pop().degree);
        stack.push_back(whole);
        break;
      }
      case Operation::require:
        break;
      case Operation::relate:
        stack.erase(stack.end() - 2);
        break;
      case Operation::objective:
      case Operation::discard:
        pop();
        break;
      default: {
        const Bound right = pop();
        stack.back() = combine(step.operation, stack.back(), right);
        if (stack.back().degree > limits::degree)
          source.fail(step.offset, "the degree here is past the limit of 20,000");
      }
    }
  }
}

}  // namespace atomopt
