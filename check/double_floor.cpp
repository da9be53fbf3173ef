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

bool stays_above(DoubleTape& tape, double from, double to, double level) {
  if (isfinite(from) != isfinite(to)) {
    const bool is_ray = (from > 0 && to > from) || (to < 0 && from < to);
    return is_ray && tape.range_on_ray(isfinite(from) ? from : to).lower >= level;
  }
  for (const Shift shift : {Shift::rounded, Shift::exact}) {
    if (tape.range(from, to, shift).lower >= level) return true;
    const DoubleJet whole = tape.jet(from, to, shift);
    const bool falls = whole.slope.middle() < 0;
    if (floor_from_end(tape, falls ? to : from, falls ? from : to, whole, shift) >= level ||
        floor_from_end(tape, falls ? from : to, falls ? to : from, whole, shift) >= level)
      return true;
  }
  return false;
}

bool stays_above(DoubleTape& tape, const Segment& segment, const Rational& level) {
  const double from = outer_double(segment.from, Rounding::down);
  const double to = outer_double(segment.to, Rounding::up);
  return stays_above(tape, from, to, to_real<double>(level, Rounding::up));
}

bool stays_below(DoubleTape& tape, const Segment& segment, const Rational& level) {
  const DoubleJet jet =
      tape.jet(outer_double(segment.from, Rounding::down), outer_double(segment.to, Rounding::up), Shift::rounded);
  return jet.is_smooth && jet.value.is_finite() && jet.value.upper <= to_real<double>(level, Rounding::down);
}

}  // namespace atomopt
