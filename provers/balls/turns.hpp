// How often the waves of a problem turn on a segment.
#pragma once

#include "provers/balls/cutting.hpp"

namespace atomopt {

/// The most that the angle of a sine or cosine may change on the segment, in the branches that may be taken.
double widest_angle(const Tape& tape, const Segment& segment, Watch& watch);
/// Hundreds of thousands.
bool has_too_many_turns(const Tape& tape, const Segment& segment, Watch& watch);

/// Whether a sine or cosine turns within what a profile takes for one point, which may then hide endlessly many.
bool oscillates_within(const Tape& tape, const Segment& extent, Watch& watch);

/// Whether the angle of a sine or cosine has no bound on the segment.
bool turns_without_end(const Tape& tape, Evaluator& evaluator);

/// A sliver of a finite segment on which a wave still turns without end, as at a pole of its angle.
std::optional<Segment> crowded_part(const Tape& tape, Segment segment, Watch& watch);

/// An estimate, from one descent into the halves that turn most: whether the waves would have to be followed through
/// most of a million turns, because no plain enclosure lifts them above the level.
bool needs_too_many_pieces(const ScalarProblem& problem, Segment segment, const Rational& level, Watch& watch);
Stopped too_many_turns(const Segment& segment, std::string_view question);

}  // namespace atomopt
