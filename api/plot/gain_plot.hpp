// The frequency response of a state-space model, with its peak.
#pragma once

#include "api/plot/panel.hpp"

namespace atomopt {

/// The problem must have a band_of.
Panel gain_panel(const ExpressionProblem& problem, const Solution& solution);

}  // namespace atomopt
