#include "duals/cover/window_problem.hpp"

#include "duals/check/signs.hpp"

namespace atomopt {
namespace {

/// A root between a point where `evaluate` is positive and one where it is not: Newton's method, kept in the bracket.
/// `evaluate` gives the value, its slope, and the size below which the value is noise.
template <class Real, class Evaluate>
Real bracketed_root(Real positive, Real negative, Evaluate evaluate) {
  Real x = positive;
  Real last_move = 2 * abs(negative - positive);
  for (int iteration = 0; iteration < 80; ++iteration) {
    const auto [value, slope, noise] = evaluate(x);
    (value > 0 ? positive : negative) = x;
    Real next = x - value / slope;
    if (abs(value) <= noise || abs(next - x) <= 2 * unit_roundoff<Real>() * abs(x)) {
      return std::min(positive, negative) <= next && next <= std::max(positive, negative) ? next : x;
    }
    if (!(std::min(positive, negative) < next && next < std::max(positive, negative)) ||
        4 * abs(next - x) > 3 * last_move) {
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
WindowProblem<Real>::WindowProblem(const Problem& source, const Box& bounds, const Rational& window_from,
                                   const Rational& window_to)
    : problem(source),
      box(bounds),
      rounded(source),
      slope(source.minimand().derivative()),
      from(to_real<Real>(window_from, Rounding::down)),
      to(to_real<Real>(window_to, Rounding::up)),
      at_box_{box.from && box.from->position == window_from, box.to && box.to->position == window_to} {
  gauges.reserve(rounded.constraints.size());
  for (int index = 0; index < count(rounded.constraints); ++index) {
    const Constraint& constraint = problem.constraints()[index];
    gauges.emplace_back(rounded.constraints[index]);
    const bool always = constraint.matrix.degree() < 1 && is_feasible(Problem::minimize(0).subject_to(constraint), 0);
    if (!always && !is_linear(constraint)) curved.push_back(index);
  }
}

template <class Real>
std::optional<int> WindowProblem<Real>::violated_at(const Real& x) {
  for (const int index : curved) {
    if (problem.constraints()[index].relation == Relation::zero || !gauges[index].holds(x)) return index;
  }
  return std::nullopt;
}

template <class Real>
std::optional<StationaryPoint<Real>> WindowProblem<Real>::descend(Real x, Real stride) {
  using Kind = typename StationaryPoint<Real>::Kind;
  const Jet<Real> start = jet_at(objective(), x);
  if (start.slope == 0) return StationaryPoint<Real>{Kind::critical, x};
  const int downhill = start.slope < 0 ? 1 : -1;
  if (start.curvature > 0)
    stride = std::min<Real>(stride, 2 * abs(start.slope) / start.curvature + 8 * unit_roundoff<Real>() * abs(x));
  const auto descent_rate = [&](const Real& at) {
    const Jet<Real> jet = jet_at(objective(), at);
    return std::array<Real, 3>{-downhill * jet.slope, -downhill * jet.curvature, 0};
  };

  for (int leg = 0; leg < 64; ++leg, stride *= 2) {
    StationaryPoint<Real> site{Kind::box_end, std::clamp<Real>(x + downhill * stride, from, to), 0, downhill};
    if (!(descent_rate(site.position)[0] > 0)) site = {Kind::critical, bracketed_root(x, site.position, descent_rate)};
    for (const int index : curved) {
      if (gauges[index].holds(site.position)) continue;
      const auto margin = [&](const Real& at) {
        const Margin<Real>& found = gauges[index].margin(at);
        return std::array<Real, 3>{found.value, found.slope, found.noise};
      };
      site = {Kind::boundary, bracketed_root(x, site.position, margin), index, downhill};
    }
    if (!isfinite(site.position)) break;
    if (site.kind != Kind::box_end) return site;
    if (site.position == edge(downhill)) return ends_at_box(downhill) ? std::optional(site) : std::nullopt;
    x = site.position;
  }
  return std::nullopt;
}

template class WindowProblem<double>;
template class WindowProblem<long double>;
template class WindowProblem<Float>;

}  // namespace atomopt
