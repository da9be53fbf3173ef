#include "duals/cover/reduced_dual.hpp"

#include "duals/check/signs.hpp"

namespace atomopt {
namespace {

constexpr double position_accuracy = 4e-11;
constexpr int most_shrinkings = 16;

/// The dual of moment order 1 and localizing order 1 at an active constraint g = v' G v. The weight w = f'/g' cancels
/// the slope of f - w g. The factor (1 + b s)^2 in s = x - site adds -2 b f' s^2, which is made positive.
template <class Real>
RoundedMultiplier<Real> boundary_dual(const Margin<Real>& margin, const Real& slope, int downhill, const Real& radius) {
  RoundedMultiplier<Real> dual = margin.direction;
  dual.weight = slope / margin.slope;
  for (int i = 0; i < count(dual.vector); ++i) dual.slope[i] += dual.vector[i] * downhill / (2 * radius);
  return dual;
}

/// The position itself is rounded, unless it is an end of the box.
template <class Real>
Real position_error(const StationaryPoint<Real>& site, const Real& distance) {
  return site.kind == StationaryPoint<Real>::Kind::box_end ? distance
                                                           : distance + 2 * unit_roundoff<Real>() * abs(site.position);
}

}  // namespace

template <class Real>
ReducedDual<Real>::ReducedDual(WindowProblem<Real>& window, const Rational& tolerance, const Rational& origin,
                               Findings& findings)
    : problem_(window),
      findings_(findings),
      tolerance_(to_real<Real>(tolerance, Rounding::down)),
      origin_(to_real<Real>(origin)),
      ceiling_(findings.ceiling ? to_real<Real>(*findings.ceiling, Rounding::up) : infinity<Real>()) {}

template <class Real>
bool ReducedDual<Real>::offer(const Rational& point, const Real& upper) {
  if (!(upper < ceiling_)) return true;
  if (!is_feasible(problem_.problem, point)) return false;
  ceiling_ = upper;
  findings_.offer(point, to_rational(upper));
  return true;
}

/// Steps from the site into the feasible set, offers that point, and bounds f there from above.
template <class Real>
std::optional<Real> ReducedDual<Real>::value_at_witness(const StationaryPoint<Real>& site) {
  const auto upper_on = [&](const Real& from, const Real& to) {
    // A model's noise at 0 is the underflow bound alone, which in MPFR has a billion bits as an exact number.
    if (from == 0 && to == 0) return to_real<Real>(problem_.problem.minimand()(0), Rounding::up);
    const Span<Real> span(from, to);
    return TaylorModel<Real>::of(problem_.objective(), span).upper(span);
  };
  Real step = 4 * unit_roundoff<Real>() * abs(site.position);
  if (site.kind == StationaryPoint<Real>::Kind::box_end) {
    const Box::End& end = problem_.box.end(site.downhill).value();
    if (!end.strict) {
      const Real upper =
          upper_on(to_real<Real>(end.position, Rounding::down), to_real<Real>(end.position, Rounding::up));
      return offer(end.position, upper) ? std::optional(upper) : std::nullopt;
    }
  } else if (site.kind == StationaryPoint<Real>::Kind::boundary) {
    const Margin<Real>& margin = problem_.gauges[site.constraint].margin(site.position);
    // A wider margin lets the checker show a large matrix definite without exact elimination.
    step += (abs(margin.value) + margin.noise * count(margin.direction.vector)) / abs(margin.slope);
  }
  // At 0 a relative step would be no step, or one of the size of the underflow bound.
  if (site.position == 0) step = std::max<Real>(step, unit_roundoff<Real>() * (problem_.to - problem_.from));
  for (int attempt = 0; attempt < 3 && isfinite(step); ++attempt, step *= 8) {
    const Real point = site.position - site.downhill * step;
    const Real upper = upper_on(point, point);
    if (offer(to_rational(point), upper)) return upper;
    if (site.downhill == 0) break;
  }
  return std::nullopt;
}

/// Whether the constraints that are not active, and the box, hold strictly within `distance` of the site.
template <class Real>
bool ReducedDual<Real>::others_hold_around(const StationaryPoint<Real>& site, const Real& distance) {
  const Real reach = 2 * distance + 8 * unit_roundoff<Real>() * abs(site.position);
  for (const int direction : {-1, 1}) {
    const bool active = site.kind == StationaryPoint<Real>::Kind::box_end && direction == site.downhill;
    if (!active && problem_.ends_at_box(direction) && !(abs(problem_.edge(direction) - site.position) > reach))
      return false;
  }
  const Span<Real> span(site.position - reach, site.position + reach);
  return std::ranges::all_of(problem_.curved, [&](int index) {
    if (site.kind == StationaryPoint<Real>::Kind::boundary && index == site.constraint) return true;
    const RoundedMatrix<Real>& matrix = problem_.rounded.constraints[index];
    if (matrix.size() == 1) return TaylorModel<Real>::of(matrix.entry(), span).lower(span) > 0;
    const Margin<Real>& margin = problem_.gauges[index].margin(site.position);
    return margin.value > 8 * (margin.noise + abs(margin.slope) * reach) &&
           problem_.gauges[index].holds(site.position - reach) && problem_.gauges[index].holds(site.position + reach);
  });
}

/// How far from the site a minimizer in the span can be, given that its value is at most `excess` above the floor.
template <class Real>
std::optional<Real> ReducedDual<Real>::locate(const StationaryPoint<Real>& site, const Span<Real>& span,
                                              const Real& excess) const {
  const auto slope = TaylorModel<Real>::of(problem_.slope.entry(), span);
  if (site.kind == StationaryPoint<Real>::Kind::critical) {
    // A root of f' has |t| (terms[1] - higher terms) <= |terms[0]| + noise.
    const Real steepness = slope.terms[1] - slope.size_from(2);
    if (!(8 * steepness > slope.terms[1])) return std::nullopt;
    const bool exactly_zero = site.position == 0 && sign_at(problem_.problem.minimand().derivative(), 0) == 0;
    return exactly_zero ? Real(0) : 2 * span.radius * (abs(slope.terms[0]) + slope.noise) / steepness;
  }
  const Real steepness = site.downhill < 0 ? slope.lower(span) : -slope.upper(span);
  if (!(8 * steepness > abs(slope.terms[0]))) return std::nullopt;
  return site.kind == StationaryPoint<Real>::Kind::box_end ? Real(0) : 2 * excess / steepness;
}

template <class Real>
bool ReducedDual<Real>::is_sharp(const StationaryPoint<Real>& site, const Real& lower, const Real& upper,
                                 const Real& distance) const {
  return upper - lower <= tolerance_ * std::min<Real>(abs(lower), abs(upper)) &&
         position_error(site, distance) <= position_accuracy * abs(site.position - origin_);
}

template <class Real>
Candidate ReducedDual<Real>::candidate(const StationaryPoint<Real>& site, const Real& lower, const Real& upper) const {
  Candidate found{to_rational(site.position), to_rational(lower), to_rational(upper)};
  if (site.kind == StationaryPoint<Real>::Kind::box_end) {
    const Box::End& end = problem_.box.end(site.downhill).value();
    found.position = end.position;
    found.attained = !end.strict;
  } else if (site.kind == StationaryPoint<Real>::Kind::boundary) {
    found.attained = problem_.problem.constraints()[site.constraint].relation != Relation::positive;
    found.active = site.constraint;
  }
  return found;
}

template <class Real>
std::optional<DualInterval<Real>> ReducedDual<Real>::carve(const StationaryPoint<Real>& site, Real radius) {
  const Real& x = site.position;
  const std::optional<Real> upper = value_at_witness(site);
  if (!upper || !isfinite(*upper)) return std::nullopt;
  const int active = site.kind == StationaryPoint<Real>::Kind::boundary ? site.constraint : no_constraint;
  const Real slope = jet_at(problem_.objective(), x).slope;
  const Margin<Real> margin = active != no_constraint ? problem_.gauges[active].margin(x) : Margin<Real>();
  if (active != no_constraint && !(slope / margin.slope > 0)) return std::nullopt;

  std::optional<DualInterval<Real>> blunt;
  Real last_noise = infinity<Real>();
  for (int shrinking = 0; shrinking < most_shrinkings; radius /= ++shrinking < 5 ? 2 : 8) {
    const Real from = std::max<Real>(x - radius, problem_.from);
    const Real to = std::min<Real>(x + radius, problem_.to);
    if (!(radius > 64 * unit_roundoff<Real>() * abs(x))) break;
    const Span<Real> span(from, to, x);
    RoundedMultiplier<Real> dual;
    auto lagrangian = TaylorModel<Real>::of(problem_.objective(), span);
    if (active != no_constraint) {
      dual = boundary_dual(margin, slope, site.downhill, radius);
      lagrangian = lagrangian + -dual.enclose(problem_.rounded.constraints[active], span);
    }
    const Real lower = lagrangian.lower(span);
    if (!isfinite(lower)) continue;

    if (!(lower > ceiling_)) {
      const Real noise = lagrangian.noise + 32 * unit_roundoff<Real>() * lagrangian.size_from(0);
      if (lower < lagrangian.terms[0] - 2 * noise) continue;
      const std::optional<Real> distance = locate(site, span, *upper - lower);
      if (!distance) continue;
      if (!is_sharp(site, lower, *upper, *distance)) {
        // A smaller piece helps only while its noise keeps falling.
        blunt = DualInterval<Real>{from, to, lower, false};
        if (4 * noise > 3 * std::exchange(last_noise, noise)) break;
        continue;
      }
      if (!others_hold_around(site, *distance)) return std::nullopt;
      Candidate& found = findings_.candidates.emplace_back(candidate(site, lower, *upper));
      found.error = to_rational(position_error(site, *distance));
      // Half the radius stays inside the piece however its ends were rounded.
      found.alone_within = to_rational(radius / 2);
    }
    TaylorPiece piece = make_piece(from, to, active, dual);
    piece.center = to_rational(x);
    findings_.pieces.emplace_back(std::move(piece));
    return DualInterval<Real>{from, to, lower};
  }
  return blunt;
}

template class ReducedDual<double>;
template class ReducedDual<long double>;
template class ReducedDual<Float>;

}  // namespace atomopt
