// What the JSON and the report of a semidefinite program share.
#pragma once

#include <atomopt/sdp.hpp>

namespace atomopt {

/// Whether the solver ended at a point, and not with a certificate of infeasibility or before its first step.
inline bool has_value(const SdpSolution& result) {
  return (result.status == SdpStatus::optimal || result.status == SdpStatus::undecided) && !result.dual.empty();
}

}  // namespace atomopt
