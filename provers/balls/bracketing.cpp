// Narrows the root of a pivot down.
#include "model/roots/real_root.hpp"
#include "provers/balls/chart_search.hpp"

namespace atomopt {
namespace {

/// Abbott's quadratic refinement, on values in balls: try the cell of a fine grid that the secant points to.
class Bracketing {
 public:
  Bracketing(const Tape& tape, int node, const Segment& segment, Watch& watch)
      : tape_(tape),
        node_(node),
        segment_(segment),
        watch_(watch),
        bits_(segment.accuracy.bits),
        ends_{segment.from, segment.to} {}

  std::optional<std::pair<Place, Place>> run(long bits) {
    constexpr int most_unknown_signs = 8;
    const std::optional<Rational> first = value_at(ends_[0]);
    const std::optional<Rational> last = value_at(ends_[1]);
    if (!first || !last) return std::nullopt;
    values_ = {*first, *last};
    test(0);
    for (long gain = 4; !is_narrow(bits);) {
      if (unknown_signs_ > most_unknown_signs) return std::nullopt;
      const auto [from, to] = near_ends();
      const long grid = binary_exponent(to - from) - gain - 1;
      const Rational guess =
          round_to_grid(from + (to - from) * values_[0] / (values_[0] - values_[1]), grid, Rounding::nearest);
      // Odd multiples of a finer step miss a round root, whose sign may stay unknown.
      const Rational step = power_of_two(grid - 3) * 7;
      test(guess - step);
      test(guess + step);
      const auto [new_from, new_to] = near_ends();
      const bool has_hit = new_to - new_from <= 4 * step;
      gain = has_hit ? std::min(2 * gain, bits + 16) : std::max(gain / 2, 2L);
      if (!has_hit) test(cut_point(new_from, new_to) + (new_from < 0 && new_to > 0 ? (new_to - new_from) / 1024 : 0));
    }
    return std::pair(ends_[0], ends_[1]);
  }

 private:
  std::pair<Rational, Rational> near_ends() const {
    const long bits = bits_ + height_bits(ends_[0].rational) + height_bits(ends_[1].rational);
    return {ends_[0].approximate(bits), ends_[1].approximate(bits)};
  }

  /// A root that may be 0 has no relative accuracy.
  bool is_narrow(long bits) const {
    const auto [from, to] = near_ends();
    if (from < 0 && to > 0) return binary_exponent(to - from) < -6 * bits;
    const Place reach = Rational(widths_from_an_end) * (ends_[1] - ends_[0]);
    return (to - from) * power_of_two(bits) <= std::min(abs(from), abs(to)) && reach <= ends_[0] - segment_.from &&
           reach <= segment_.to - ends_[1];
  }

  /// It has the right sign, and a few right digits if they can be had.
  std::optional<Rational> value_at(const Place& x) {
    Evaluator evaluator(tape_, {x, x, Anchor::none, {1, bits_ + height_bits(x.rational)}}, watch_);
    const std::optional<Rational> lower = evaluator.lower(node_);
    const std::optional<Rational> upper = evaluator.upper(node_);
    if (lower && upper && lower->sign() == upper->sign()) return *lower;
    const std::optional<int> sign = sign_at_point(tape_, node_, x, bits_, watch_);
    return sign ? std::optional(*sign * (lower && upper ? *upper - *lower : Rational(1))) : std::nullopt;
  }

  void test(const Rational& x) {
    if (Place(x) <= ends_[0] || Place(x) >= ends_[1]) return;
    const std::optional<Rational> value = value_at(x);
    unknown_signs_ += int{!value};
    for (int end = 0; value && end < 2; ++end) {
      if (*value == 0 || value->sign() == values_.at(end).sign()) ends_.at(end) = x;
      if (value->sign() == values_.at(end).sign()) values_.at(end) = *value;
    }
  }

  const Tape& tape_;
  int node_;
  const Segment& segment_;
  Watch& watch_;
  long bits_;
  std::array<Place, 2> ends_;
  std::array<Rational, 2> values_;
  int unknown_signs_ = 0;
};

}  // namespace

std::optional<std::pair<Place, Place>> bracket_of(const Tape& tape, int node, const Segment& segment, long bits,
                                                  Watch& watch) {
  return Bracketing(tape, node, segment, watch).run(bits);
}

}  // namespace atomopt
