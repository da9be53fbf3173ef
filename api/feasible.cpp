// The public call for the feasible set.
#include "duals/feasible.hpp"
#include "model/arithmetic.hpp"

namespace atomopt {

FeasibleSet feasible_set(const Problem& problem, const FeasibleOptions& options) {
  const StandardArithmetic arithmetic;
  Watch watch(options.control);
  try {
    return {true, feasible_parts(problem, watch)};
  } catch (const Stopped& stopped) {
    return {false, {}, stopped.reason};
  }
}

}  // namespace atomopt
