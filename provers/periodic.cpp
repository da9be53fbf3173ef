// The attempts for waves on the line or on a ray.
#include <numbers>

#include "check/one_period.hpp"
#include "check/segments.hpp"
#include "model/support/miscalculation.hpp"
#include "provers/attempts.hpp"

namespace atomopt {
namespace {

constexpr int phases_tried = 48;

void list_one_period(Minimizers& where, const Period& period) {
  const Ray& ray = period.ray;
  const Rational error = (abs(ray.start) + period.at_most) * power_of_two(-seam_bits - 2);
  std::vector<ListedPoint> points;
  for (const Rational& point : std::exchange(where.points, {})) points.push_back({point, point - error, point + error});
  keep_one_period(points, period);
  keep_one_period(where.intervals, period);
  for (const ListedPoint& each : points) {
    const bool is_beyond_end = !ray.bounds.empty() && ray.direction * (each.point - ray.start) < 0;
    where.points.push_back(is_beyond_end ? ray.start : each.point);
  }
  // An interval that fills the line has no end to list.
  if (where.points.empty() && !where.intervals.empty())
    where.points = {ray.start + (ray.excludes_start ? ray.direction : 0) * period.length()};
  confirm(!where.points.empty(), "the points of a period");
}

/// Of a pole, an image that lies on the ray.
Rational moved_onto(const Period& period, const Rational& point) {
  const Ray& ray = period.ray;
  const Rational least_distance = (abs(ray.start) + period.at_most) * power_of_two(-seam_bits);
  const bool is_off = ray.direction * (point - ray.start) < (ray.bounds.empty() ? -least_distance : least_distance);
  return is_off ? point + ray.direction * period.length() : point;
}

}  // namespace

Outcome prove_on_period(const ExpressionProblem& problem, const Period& period, Prove prove, Request& request) {
  const Extent window = window_around(period);
  Outcome outcome = prove(on_window(problem, period, window), request);
  outcome.content.window = {window};
  outcome.misses_a_place = false;
  outcome.where.period = period.length();
  if (outcome.claim().status == Status::optimal) {
    list_one_period(outcome.where, period);
  } else {
    for (Rational& pole : outcome.where.points) pole = moved_onto(period, pole);
  }
  return outcome;
}

std::optional<Outcome> prove_infeasible_on_period(const ExpressionProblem& problem, Prove prove, Request& request) {
  const ExpressionProblem alone = constraints_alone(problem);
  const std::optional<Period> period =
      if_listable(Period::of({alone, request.watch}, Period::Of::values, request.watch));
  if (!period) return std::nullopt;
  const Extent window = window_around(*period);
  Request own{request.tolerance, request.effort, request.watch};
  own.needs_places = false;
  try {
    Outcome outcome = prove(on_window(alone, *period, window), own);
    outcome.content.window = {window, true};
    return outcome.claim().status == Status::infeasible ? std::optional(std::move(outcome)) : std::nullopt;
  } catch (const Stopped& stopped) {
    if (is_interruption(stopped.reason)) throw;
    return std::nullopt;
  }
}

std::optional<Outcome> prove_by_phases(const ScalarProblem& problem, const Ray& ray, Watch& watch) {
  const std::optional<WavePeriod> period = waves_of(problem).period(watch);
  if (!period) return std::nullopt;
  const Rational far = power_of_two(std::max(binary_exponent(abs(ray.start) + 1), 0L) + 64);
  constexpr Accuracy accuracy{8, 128};
  for (const int direction : ray.bounds.empty() ? std::vector{-1, 1} : std::vector{ray.direction}) {
    const EnclosedPiece witness{direction > 0 ? Segment{far, Place::infinity(1), Anchor::to, accuracy}
                                              : Segment{Place::infinity(-1), Place(-far), Anchor::from, accuracy}};
    const bool needs_no_phase = Evaluator(problem.tape, witness.segment, watch).lower(problem.minimand) ||
                                SegmentChecker(problem, watch).shows_unbounded(witness);
    if (needs_no_phase) continue;
    for (int k = 1; k <= phases_tried; ++k) {
      // Steps by the golden ratio spread evenly over the phases of every wave.
      const Rational share = exact(std::fmod(k * std::numbers::phi, 1));
      const Rational phase = round_to_digits(share * period->at_most, 12, Rounding::nearest);
      const ScalarProblem frozen = frozen_problem(problem, phase, watch);
      if (!SegmentChecker(frozen, watch).shows_unbounded(witness)) continue;
      Outcome outcome{{ExpressionProof{Status::unbounded, {}, {}, EnclosuresArgument{{}, witness}, {}, phase}}};
      outcome.where.directions = {direction};
      return outcome;
    }
  }
  return std::nullopt;
}

}  // namespace atomopt
