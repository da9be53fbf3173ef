// The conversions in double_double.hpp must be declared before the templates that call them.
#include "sdp/double_double.hpp"

#include "model/support/vector_units.hpp"
#include "sdp/interior_point.hpp"

namespace atomopt {

ATOMOPT_FUSED_CLONES
void add_multiple(dd_real* __restrict target, const dd_real* __restrict source, const dd_real& factor,
                  Eigen::Index size) {
  const double high = factor.x[0];
  const double low = factor.x[1];
  for (Eigen::Index i = 0; i < size; ++i) {
    const double term = source[i].x[0] * high;
    const double term_error = std::fma(source[i].x[0], high, -term) + source[i].x[0] * low + source[i].x[1] * high;
    double sum_error = 0;
    const double sum = qd::two_sum(target[i].x[0], term, sum_error);
    target[i].x[0] = qd::quick_two_sum(sum, sum_error + target[i].x[1] + term_error, target[i].x[1]);
  }
}

template <>
SdpOutcome solve_with_digits<31>(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch) {
  return InteriorPoint<dd_real>(program, settings, watch).run();
}

}  // namespace atomopt
