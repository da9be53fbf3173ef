#include "provers/balls/incumbent.hpp"

namespace atomopt {
namespace {

constexpr int tries_to_leave_zero = 24;
/// Where 0 is the very bound that is asked for.
constexpr int tries_to_reach_zero = 4000;

/// An interval around 0 may reach this far to each side, which keeps it narrower than 1e-50.
Rational zero_margin() { return power_of_two(-172); }

}  // namespace

bool Incumbent::offer(const Place& place, long bits) {
  const long most_bits = std::min(std::max(2048L, 4 * bits), most_series_bits);
  for (int doubts = 0;; bits *= 2) {
    const Segment point{place, place, Anchor::none, {1, bits}};
    Evaluator evaluator(problem_.tape, point, watch_);
    const Domain domain = checker_.feasibility(evaluator).domain;
    const bool is_last = 2 * bits > most_bits;
    if (domain == Domain::nowhere || (domain != Domain::everywhere && (++doubts > 2 || is_last))) return false;
    if (domain != Domain::everywhere) continue;
    const std::optional<Rational> lower = evaluator.lower(problem_.minimand);
    const std::optional<Rational> upper = evaluator.upper(problem_.minimand);
    if (upper) offer({point}, *upper);
    const bool is_sharp = lower && upper && 16 * (*upper - *lower) <= share_ * abs(*upper);
    if (is_sharp || is_last || (ceiling_ && lower >= *ceiling_)) return true;
  }
}

void Incumbent::offer(const EnclosedPiece& witness, const Rational& value) {
  if (ceiling_ && *ceiling_ <= value) return;
  ceiling_ = value;
  witness_ = witness;
  set_level();
}

bool Incumbent::is_near_zero() const { return ceiling_ && *ceiling_ >= 0 && *ceiling_ < zero_margin(); }

void Incumbent::note_open_at_zero(int weight) {
  if (!is_near_zero()) return;
  open_at_zero_ += weight;
  set_level();
}

void Incumbent::settle_for_zero() {
  if (!is_near_zero()) return;
  open_at_zero_ = tries_to_reach_zero;
  set_level();
}

void Incumbent::set_level() {
  const Rational& ceiling = ceiling_.value();
  const Rational slack = share_ * abs(ceiling);
  level_ = slack == 0 ? ceiling : round_to_grid(ceiling - slack, binary_exponent(slack) - 4, Rounding::up);
  if (aims_at_zero_) level_ = std::min(*level_, Rational(0));
  if (open_at_zero_ >= (aims_at_zero_ ? tries_to_reach_zero : tries_to_leave_zero))
    level_ = std::min(*level_, -zero_margin());
}

}  // namespace atomopt
