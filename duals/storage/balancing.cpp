#include "duals/storage/balancing.hpp"

#include "duals/storage/doubles.hpp"
#include "model/support/components.hpp"
#include "model/support/watch.hpp"

namespace atomopt {
namespace {

constexpr int most_balancing_sweeps = 200;

/// Half of log2(one / other), toward 0.
int half_exponent(double one, double other) {
  return std::isnormal(one) && std::isnormal(other) ? static_cast<int>((std::log2(one) - std::log2(other)) / 2) : 0;
}

/// Osborne's iteration. The diagonal counts, so that a triangular matrix is not scaled without end.
void balance_rows_and_columns(Eigen::MatrixXd a, std::vector<int>& scales) {
  bool has_changed = true;
  for (int sweep = 0; has_changed && sweep < most_balancing_sweeps; ++sweep) {
    Watch::poll_in_scope();
    has_changed = false;
    for (int k = 0; k < count(scales); ++k) {
      const int change = half_exponent(a.row(k).lpNorm<1>(), a.col(k).lpNorm<1>());
      if (change == 0) continue;
      has_changed = true;
      scales[k] += change;
      a.row(k) *= std::ldexp(1.0, -change);
      a.col(k) *= std::ldexp(1.0, change);
    }
  }
}

}  // namespace

std::vector<int> balancing_scales(const StateSpace& system) {
  std::vector<int> scales(system.states());
  balance_rows_and_columns(in_doubles(BallMatrix(system.a)), scales);
  // A leaves the scale of each separate part free, and that is chosen to make its B and C alike.
  Components parts(system.states());
  for (int i = 0; i < system.states(); ++i) {
    for (const auto& [j, value] : system.a.row(i)) parts.join(i, j);
  }
  const Eigen::MatrixXd b = in_doubles(BallMatrix(system.b));
  const Eigen::MatrixXd c = in_doubles(BallMatrix(system.c));
  for (const std::vector<int>& part : parts.groups()) {
    double driven = 0;
    double seen = 0;
    for (const int k : part) {
      driven += std::ldexp(b.row(k).lpNorm<1>(), -scales[k]);
      seen += std::ldexp(c.col(k).lpNorm<1>(), scales[k]);
    }
    for (const int k : part) scales[k] += half_exponent(driven, seen);
  }
  return scales;
}

}  // namespace atomopt
