// The conversions in scalar.hpp must be declared before the templates that call them.
#include "sdp/scalar.hpp"

#include "sdp/interior_point.hpp"

namespace atomopt {

template <int Digits>
SdpOutcome solve_with_digits(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch) {
  return InteriorPoint<Wide<Digits>>(program, settings, watch).run();
}

template SdpOutcome solve_with_digits<38>(const SemidefiniteProgram&, const SdpSettings&, Watch&);
template SdpOutcome solve_with_digits<95>(const SemidefiniteProgram&, const SdpSettings&, Watch&);
template SdpOutcome solve_with_digits<288>(const SemidefiniteProgram&, const SdpSettings&, Watch&);

}  // namespace atomopt
