// Finds the pieces of a chart by enclosures, and leaves open what they cannot show.
#pragma once

#include "check/chart_balls.hpp"
#include "provers/charting.hpp"

namespace atomopt {

struct FoundPieces {
  std::vector<ChartPiece> pieces;
  std::optional<Stopped> doubt = {};
};
FoundPieces find_pieces(BallsReader& reader, const ChartRequest& request, Watch& watch);

/// Brackets the one root of a node that is monotone on a closed segment. Nothing if too many signs stay unknown.
std::optional<std::pair<Place, Place>> bracket_of(const Tape& tape, int node, const Segment& segment, long bits,
                                                  Watch& watch);

}  // namespace atomopt
