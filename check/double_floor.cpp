#include "check/double_floor.hpp"

namespace atomopt {

double outer_double(const Place& place, Rounding outward) {
  if (place.infinite != 0) return place.infinite * infinity<double>();
  return to_real<double>(place.pis == 0 ? place.rational : place.approximate(2 * double_bits, outward), outward);
}

// At the distance s from the end, f is at least f(end) + s min f', and at least f(end) + s f'(end) + s^2 min f'' / 2.
double floor_from_end(DoubleTape& tape, double end, double other_end, const DoubleJet& whole, Shift shift) {
  if (!whole.is_smooth) return -infinity<double>();
  const DoubleJet start = tape.jet(end, end, shift);
  const double reach = (DoubleRange::point(other_end) - DoubleRange::point(end)).size();
  const auto inward = [&](DoubleRange slope) { return end < other_end ? slope.lower : -slope.upper; };
  double drop = least_of_parabola(inward(whole.slope), 0, reach);
  if (start.is_smooth)
    drop = std::max(drop, least_of_parabola(inward(start.slope), (0.5 * whole.curvature).lower, reach));
  const double floor = (start.value + DoubleRange::point(drop)).lower;
  return isfinite(floor) ? floor : -infinity<double>();
}

std::optional<double> floor_reaching(DoubleTape& tape, double from, double to, double level) {
  if (isfinite(from) != isfinite(to)) {
    const bool is_ray = (from > 0 && to > from) || (to < 0 && from < to);
    const double floor = is_ray ? tape.range_on_ray(isfinite(from) ? from : to).lower : -infinity<double>();
    return is_ray && floor >= level ? std::optional(floor) : std::nullopt;
  }
  for (const Shift shift : {Shift::rounded, Shift::exact}) {
    if (const double floor = tape.range(from, to, shift).lower; floor >= level) return floor;
    const DoubleJet whole = tape.jet(from, to, shift);
    const bool falls = whole.slope.middle() < 0;
    for (const bool from_right : {falls, !falls}) {
      const double floor = floor_from_end(tape, from_right ? to : from, from_right ? from : to, whole, shift);
      if (floor >= level) return floor;
    }
  }
  return std::nullopt;
}

std::optional<double> floor_reaching(DoubleTape& tape, const Segment& segment, const Rational& level) {
  const double from = outer_double(segment.from, Rounding::down);
  const double to = outer_double(segment.to, Rounding::up);
  return floor_reaching(tape, from, to, to_real<double>(level, Rounding::up));
}

bool stays_below(DoubleTape& tape, const Segment& segment, const Rational& level) {
  const DoubleJet jet =
      tape.jet(outer_double(segment.from, Rounding::down), outer_double(segment.to, Rounding::up), Shift::rounded);
  return jet.is_smooth && jet.value.is_finite() && jet.value.upper <= to_real<double>(level, Rounding::down);
}

}  // namespace atomopt
