#include "duals/cover/descent.hpp"

namespace atomopt {
namespace {

/// By then a stride has grown past any window in which the first one was a step at all.
constexpr int most_strides = 64;

}  // namespace

template <class Real>
std::optional<StationaryPoint<Real>> descend(WindowProblem<Real>& problem, Real x, Real stride) {
  using Kind = typename StationaryPoint<Real>::Kind;
  const Jet<Real> start = problem.objective().jet(x);
  if (start.slope == 0) return StationaryPoint<Real>{Kind::critical, x};
  const int downhill = start.slope < 0 ? 1 : -1;
  // Twice Newton's step brackets the root, as long as it is more than rounding.
  if (start.curvature > 0)
    stride = std::min<Real>(stride, 2 * abs(start.slope) / start.curvature + 8 * unit_roundoff<Real>() * abs(x));
  const auto descent_rate = [&](const Real& at) {
    const Jet<Real> jet = problem.objective().jet(at);
    return std::array<Real, 3>{-downhill * jet.slope, -downhill * jet.curvature, 0};
  };

  for (int leg = 0; leg < most_strides; ++leg, stride *= 2) {
    StationaryPoint<Real> end{Kind::box_end, std::clamp<Real>(x + downhill * stride, problem.from(), problem.to()), 0,
                              downhill};
    if (!(descent_rate(end.position)[0] > 0)) end = {Kind::critical, bracketed_root(x, end.position, x, descent_rate)};
    for (const int index : problem.curved()) {
      if (problem.constraint(index).holds(end.position)) continue;
      const auto margin = [&](const Real& at) {
        const Margin<Real>& found = problem.constraint(index).margin(at);
        return std::array<Real, 3>{found.value, found.slope, found.noise};
      };
      end = {Kind::boundary, bracketed_root(x, end.position, x, margin), index, downhill};
    }
    if (!isfinite(end.position)) break;
    if (end.kind != Kind::box_end) return end;
    if (end.position == problem.edge(downhill)) return problem.box_end(downhill) ? std::optional(end) : std::nullopt;
    x = end.position;
  }
  return std::nullopt;
}

template std::optional<StationaryPoint<double>> descend(WindowProblem<double>&, double, double);
template std::optional<StationaryPoint<long double>> descend(WindowProblem<long double>&, long double, long double);
template std::optional<StationaryPoint<Float>> descend(WindowProblem<Float>&, Float, Float);

}  // namespace atomopt
