// Rules pieces out in doubles, where the minimand allows it.
#pragma once

#include "model/enclosure/doubles/double_tape.hpp"
#include "model/numbers/place.hpp"

namespace atomopt {

/// The `bits` of a piece that is meant for doubles.
inline constexpr long double_bits = std::numeric_limits<double>::digits;

/// The nearest double at or beyond a place. It is infinite for an end of the line.
double outer_double(const Place& place, Rounding outward);

/// A lower bound on [from, to] by Taylor's theorem about one end, given the jet on all of it. It may be -infinity.
double floor_from_end(DoubleTape& tape, double end, double other_end, const DoubleJet& whole, Shift shift);

/// Whether the node is at least `level` wherever it is defined on [from, to]. One end may be infinite.
bool stays_above(DoubleTape& tape, double from, double to, double level);
bool stays_above(DoubleTape& tape, const Segment& segment, const Rational& level);

/// Also shows that the function is defined on all of the segment.
bool stays_below(DoubleTape& tape, const Segment& segment, const Rational& level);

}  // namespace atomopt
