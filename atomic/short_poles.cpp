#include "atomic/short_poles.hpp"

#include <deque>

#include "model/enclosure/balls/evaluator.hpp"
#include "model/numbers/short_numbers.hpp"

namespace atomopt {
namespace {

constexpr int most_parts_for_poles = 1500;
/// As log2 of a share of the range: where any short fraction would have shown, and the gap that is left around a pole.
constexpr long narrowest_part_for_poles = -64;
constexpr long gap_around_a_pole = -10;
constexpr Accuracy accuracy_for_poles{6, 128};

bool may_divide_by_zero(const Tape& tape, const std::vector<int>& divisors, const Segment& segment, Watch& watch) {
  Evaluator evaluator(tape, segment, watch);
  return std::ranges::any_of(divisors, [&](int divisor) {
    return evaluator.domain(divisor) != Domain::nowhere && evaluator.signs(divisor).zero;
  });
}

}  // namespace

std::vector<Rational> short_poles(const AffineForms& forms, const Rational& from, const Rational& to, Watch& watch) {
  const Tape& tape = forms.tape();
  std::vector<int> divisors;
  for (int node = 0; node < tape.size(); ++node) {
    if (tape[node].operation == Primitive::quotient && !tape[tape[node].operands[1]].is_constant)
      divisors.push_back(tape[node].operands[1]);
  }
  const auto may_hold_one = [&](const Rational& left, const Rational& right) {
    return may_divide_by_zero(tape, divisors, {left, right, Anchor::none, accuracy_for_poles}, watch);
  };
  const long width = binary_exponent(to - from);
  std::vector<Rational> poles;
  std::deque<std::pair<Rational, Rational>> parts{{from, to}};
  for (int done = 0; done < most_parts_for_poles && !parts.empty() && !divisors.empty(); ++done, parts.pop_front()) {
    const auto& [left, right] = parts.front();
    if (right - left < power_of_two(width + narrowest_part_for_poles) || !may_hold_one(left, right)) continue;
    const Rational guess = simplest_between(left, right);
    const bool is_pole = may_hold_one(guess, guess);
    if (is_pole) poles.push_back(guess);
    const Rational cut = is_pole ? guess : short_midpoint(left, right);
    const Rational gap = is_pole ? power_of_two(width + gap_around_a_pole) : Rational(0);
    parts.emplace_back(left, cut - gap);
    parts.emplace_back(cut + gap, right);
  }
  return poles;
}

}  // namespace atomopt
