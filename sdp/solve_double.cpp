#include "sdp/interior_point.hpp"

namespace atomopt {

template <>
SdpOutcome solve_with_digits<16>(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch) {
  return InteriorPoint<double>(program, settings, watch).run();
}

}  // namespace atomopt
