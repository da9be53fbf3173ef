// Finds the pieces of a chart by exact signs, which leave nothing open.
#pragma once

#include "check/chart_signs.hpp"
#include "provers/charting.hpp"

namespace atomopt {

/// At 0, in the middle, or further out on a ray.
Rational cut_inside(const SignStretch& stretch);
std::vector<ChartPiece> find_pieces(SignsReader& reader, const ChartRequest& request, Watch& watch);

}  // namespace atomopt
