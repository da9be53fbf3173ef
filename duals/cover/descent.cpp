#include "duals/cover/descent.hpp"

namespace atomopt {
namespace {

/// Newton's method needs about ten steps. The rest are for the halvings that stand in where it fails.
constexpr int most_root_steps = 80;
/// By then a stride has grown past any window in which the first one was a step at all.
constexpr int most_strides = 64;

/// A root between a point where `evaluate` is positive and one where it is not: Newton's method, kept in the bracket.
/// `evaluate` gives the value, its slope, and the size below which the value is noise.
template <class Real, class Evaluate>
Real bracketed_root(Real positive, Real negative, Evaluate evaluate) {
  Real x = positive;
  Real last_move = 2 * abs(negative - positive);
  for (int iteration = 0; iteration < most_root_steps; ++iteration) {
    const auto [value, slope, noise] = evaluate(x);
    (value > 0 ? positive : negative) = x;
    Real next = x - value / slope;
    if (abs(value) <= noise || abs(next - x) <= 2 * unit_roundoff<Real>() * abs(x)) {
      return std::min(positive, negative) <= next && next <= std::max(positive, negative) ? next : x;
    }
    const bool stays_inside = std::min(positive, negative) < next && next < std::max(positive, negative);
    const bool converges = 4 * abs(next - x) <= 3 * last_move;
    if (!stays_inside || !converges) {
      next = positive / 2 + negative / 2;
      if (next == positive || next == negative) break;
    }
    last_move = abs(next - x);
    x = std::move(next);
  }
  return x;
}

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
    if (!(descent_rate(end.position)[0] > 0)) end = {Kind::critical, bracketed_root(x, end.position, descent_rate)};
    for (const int index : problem.curved()) {
      if (problem.constraint(index).holds(end.position)) continue;
      const auto margin = [&](const Real& at) {
        const Margin<Real>& found = problem.constraint(index).margin(at);
        return std::array<Real, 3>{found.value, found.slope, found.noise};
      };
      end = {Kind::boundary, bracketed_root(x, end.position, margin), index, downhill};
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
