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

/// A lower bound of the node wherever it is defined on [from, to], if one of at least `level` is found. One end may be
/// infinite.
std::optional<double> floor_reaching(DoubleTape& tape, double from, double to, double level);
std::optional<double> floor_reaching(DoubleTape& tape, const Segment& segment, const Rational& level);
/// Also shows that the function is defined on all of the segment.
bool stays_below(DoubleTape& tape, const Segment& segment, const Rational& level);

}  // namespace atomopt
