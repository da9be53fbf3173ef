#include "duals/cover/reduced_dual.hpp"

#include <algorithm>

namespace atomopt {
namespace {

/// Leaves room for printing within the promised 1e-10.
constexpr double position_accuracy = 4e-11;
/// A few halvings find most pieces at nearly their full size. Larger steps then reach 2^-37 of the first radius.
constexpr int gentle_shrinkings = 4;
constexpr int most_shrinkings = 16;
constexpr int steep_shrink_factor = 8;
/// A witness that is not feasible is moved further in, this often and by this factor.
constexpr int witness_attempts = 3;
constexpr int witness_step_factor = 8;
/// A quantity counts as clear of what could cancel it if it is this many times larger.
constexpr int safety_factor = 8;
/// In unit roundoffs: the least radius that still separates the ends, and what TaylorModel::lower gives away.
constexpr int least_radius = 64;
constexpr int bound_rounding = 32;

/// The dual of moment order 1 and localizing order 1 at an active constraint g = v' G v. The weight w = f'/g' cancels
/// the slope of f - w g. The factor (1 + b s)^2 in s = x - point adds -2 b f' s^2, which is made positive.
template <class Real>
RoundedMultiplier<Real> boundary_dual(const Margin<Real>& margin, const Real& slope, int downhill, const Real& radius) {
  RoundedMultiplier<Real> dual = margin.direction;
  dual.weight = slope / margin.slope;
  for (int i = 0; i < count(dual.vector); ++i) dual.slope[i] += dual.vector[i] * downhill / (2 * radius);
  return dual;
}

/// The position itself is rounded, unless it is an end of the box.
template <class Real>
Real position_error(const StationaryPoint<Real>& point, const Real& distance) {
  if (point.kind == StationaryPoint<Real>::Kind::box_end) return distance;
  return distance + 2 * unit_roundoff<Real>() * abs(point.position);
}

}  // namespace

template <class Real>
ReducedDual<Real>::ReducedDual(WindowProblem<Real>& problem, const Rational& tolerance, const Rational& origin,
                               Findings& findings)
    : problem_(problem),
      findings_(findings),
      tolerance_(to_real<Real>(tolerance, Rounding::down)),
      origin_(to_real<Real>(origin)),
      ceiling_(findings.ceiling ? to_real<Real>(*findings.ceiling, Rounding::up) : infinity<Real>()) {}

template <class Real>
bool ReducedDual<Real>::offer(const Rational& point, const Real& upper) {
  if (!(upper < ceiling_)) return true;
  if (!problem_.is_feasible(point)) return false;
  ceiling_ = upper;
  findings_.offer(point, to_rational(upper));
  return true;
}

template <class Real>
Real ReducedDual<Real>::upper_on(const Real& from, const Real& to) const {
  // A model's noise at 0 is the underflow bound alone, which in MPFR has a billion bits as an exact number.
  const std::optional<Rational> at_zero = from == 0 && to == 0 ? problem_.objective().exact_value(0) : std::nullopt;
  if (at_zero) return to_real<Real>(*at_zero, Rounding::up);
  const Span<Real> span(from, to);
  return problem_.objective().enclose(span).upper(span);
}

/// Steps from the point into the feasible set, offers that witness, and bounds f there from above.
template <class Real>
std::optional<Real> ReducedDual<Real>::value_at_witness(const Point& point) {
  Real step = 4 * unit_roundoff<Real>() * abs(point.position);
  if (point.kind == Point::Kind::box_end && !problem_.box_end(point.downhill)->strict) {
    const Rational& end = problem_.box_end(point.downhill)->position;
    const Real upper = upper_on(to_real<Real>(end, Rounding::down), to_real<Real>(end, Rounding::up));
    return offer(end, upper) ? std::optional(upper) : std::nullopt;
  }
  if (point.kind == Point::Kind::boundary) {
    const Margin<Real>& margin = problem_.constraint(point.constraint).margin(point.position);
    // A wider margin lets the checker show a large matrix definite without exact elimination.
    step += (abs(margin.value) + margin.noise * count(margin.direction.vector)) / abs(margin.slope);
  }
  // At 0 a relative step would be no step, or one of the size of the underflow bound.
  if (point.position == 0) step = std::max<Real>(step, unit_roundoff<Real>() * (problem_.to() - problem_.from()));
  for (int attempt = 0; attempt < witness_attempts && isfinite(step); ++attempt) {
    const Real witness = point.position - point.downhill * step;
    const Real upper = upper_on(witness, witness);
    if (offer(to_rational(witness), upper)) return upper;
    if (point.downhill == 0) break;
    step *= witness_step_factor;
  }
  return std::nullopt;
}

/// Whether the constraints that are not active, and the box, hold strictly within `distance` of the point.
template <class Real>
bool ReducedDual<Real>::others_hold_around(const Point& point, const Real& distance) {
  const Real& x = point.position;
  const Real reach = 2 * distance + safety_factor * unit_roundoff<Real>() * abs(x);
  for (const int direction : {-1, 1}) {
    const bool active = point.kind == Point::Kind::box_end && direction == point.downhill;
    if (!active && problem_.box_end(direction) && !(abs(problem_.edge(direction) - x) > reach)) return false;
  }
  const Span<Real> span(x - reach, x + reach);
  return std::ranges::all_of(problem_.curved(), [&](int index) {
    if (point.kind == Point::Kind::boundary && index == point.constraint) return true;
    ConstraintFunction<Real>& constraint = problem_.constraint(index);
    if (constraint.size() == 1) return constraint.enclose(span).lower(span) > 0;
    const Margin<Real>& margin = constraint.margin(x);
    return margin.value > safety_factor * (margin.noise + abs(margin.slope) * reach) && constraint.holds(x - reach) &&
           constraint.holds(x + reach);
  });
}

/// How far from the point a minimizer in the span can be, given that its value is at most `excess` above the floor.
template <class Real>
std::optional<Real> ReducedDual<Real>::locate(const Point& point, const Span<Real>& span, const Real& excess) const {
  const TaylorModel<Real> slope = problem_.objective().enclose_slope(span);
  if (point.kind == Point::Kind::critical) {
    // A root of f' has |t| (terms[1] - higher terms) <= |terms[0]| + noise.
    const Real steepness = slope.terms[1] - slope.size_from(2);
    if (!(safety_factor * steepness > slope.terms[1])) return std::nullopt;
    if (point.position == 0 && problem_.objective().exact_slope_sign(0) == 0) return Real(0);
    return 2 * span.radius * (abs(slope.terms[0]) + slope.noise) / steepness;
  }
  const Real steepness = point.downhill < 0 ? slope.lower(span) : -slope.upper(span);
  if (!(safety_factor * steepness > abs(slope.terms[0]))) return std::nullopt;
  return point.kind == Point::Kind::box_end ? Real(0) : 2 * excess / steepness;
}

template <class Real>
bool ReducedDual<Real>::is_sharp(const Point& point, const Real& lower, const Real& upper, const Real& distance) const {
  return upper - lower <= tolerance_ * std::min<Real>(abs(lower), abs(upper)) &&
         position_error(point, distance) <= position_accuracy * abs(point.position - origin_);
}

template <class Real>
Candidate ReducedDual<Real>::candidate(const Point& point, const Real& lower, const Real& upper) {
  Candidate found{to_rational(point.position), to_rational(lower), to_rational(upper)};
  if (point.kind == Point::Kind::box_end) {
    const Box::End& end = *problem_.box_end(point.downhill);
    found.position = end.position;
    found.attained = !end.strict;
  } else if (point.kind == Point::Kind::boundary) {
    found.attained = problem_.constraint(point.constraint).relation() != Relation::positive;
    found.active = point.constraint;
  }
  return found;
}

template <class Real>
std::optional<DualInterval<Real>> ReducedDual<Real>::judge(const Point& point, Real radius) {
  const Real& x = point.position;
  const std::optional<Real> upper = value_at_witness(point);
  if (!upper || !isfinite(*upper)) return std::nullopt;
  const int active = point.kind == Point::Kind::boundary ? point.constraint : no_constraint;
  const Real slope = active != no_constraint ? problem_.objective().jet(x).slope : Real(0);
  const Margin<Real> margin = active != no_constraint ? problem_.constraint(active).margin(x) : Margin<Real>();
  if (active != no_constraint && !(slope / margin.slope > 0)) return std::nullopt;

  std::optional<DualInterval<Real>> lacking_digits;
  Real last_noise = infinity<Real>();
  for (int shrinking = 0; shrinking < most_shrinkings; ++shrinking) {
    if (shrinking > 0) radius /= shrinking <= gentle_shrinkings ? 2 : steep_shrink_factor;
    if (!(radius > least_radius * unit_roundoff<Real>() * abs(x))) break;
    const Real from = std::max<Real>(x - radius, problem_.from());
    const Real to = std::min<Real>(x + radius, problem_.to());
    const Span<Real> span(from, to, x);
    RoundedMultiplier<Real> dual;
    TaylorModel<Real> lagrangian = problem_.objective().enclose(span);
    if (active != no_constraint) {
      dual = boundary_dual(margin, slope, point.downhill, radius);
      lagrangian = lagrangian + -problem_.constraint(active).enclose(dual, span);
    }
    const Real lower = lagrangian.lower(span);
    if (!isfinite(lower)) continue;

    if (!(lower > ceiling_)) {
      const Real noise = lagrangian.noise + bound_rounding * unit_roundoff<Real>() * lagrangian.size_from(0);
      const bool is_least_at_point = !(lower < lagrangian.terms[0] - 2 * noise);
      const std::optional<Real> distance = is_least_at_point ? locate(point, span, *upper - lower) : std::nullopt;
      if (!distance) continue;
      if (!is_sharp(point, lower, *upper, *distance)) {
        lacking_digits = DualInterval<Real>{from, to, lower, false};
        // A smaller piece helps only while its noise keeps falling.
        if (4 * noise > 3 * last_noise) break;
        last_noise = noise;
        continue;
      }
      if (!others_hold_around(point, *distance)) return std::nullopt;
      Candidate& found = findings_.candidates.emplace_back(candidate(point, lower, *upper));
      found.error = to_rational(position_error(point, *distance));
      // Half the radius stays inside the piece however its ends were rounded.
      found.alone_within = to_rational(radius / 2);
    }
    TaylorPiece piece = make_piece(from, to, active, dual);
    piece.center = to_rational(x);
    findings_.pieces.emplace_back(std::move(piece));
    return DualInterval<Real>{from, to, lower};
  }
  return lacking_digits;
}

template class ReducedDual<double>;
template class ReducedDual<long double>;
template class ReducedDual<Float>;

}  // namespace atomopt
