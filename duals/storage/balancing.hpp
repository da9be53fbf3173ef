// Units for the states in which doubles lose least.
#pragma once

#include "model/systems/response.hpp"

namespace atomopt {

/// As the scales of a Storage.
std::vector<int> balancing_scales(const StateSpace& system);

}  // namespace atomopt
