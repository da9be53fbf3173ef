// How often the waves of a problem turn on a segment.
#pragma once

#include "provers/balls/cutting.hpp"

namespace atomopt {

/// Whether a sine or cosine turns within what a profile takes for one point, which may then hide endlessly many.
bool oscillates_within(const Tape& tape, const Segment& extent, Watch& watch);

/// Whether the angle of a sine or cosine has no bound on the segment.
bool turns_without_end(const Tape& tape, Evaluator& evaluator);

/// A sliver of a finite segment on which a wave still turns without end, as at a pole of its angle.
std::optional<Segment> crowded_part(const Tape& tape, Segment segment, Watch& watch);

}  // namespace atomopt
