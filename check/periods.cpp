#include "check/periods.hpp"

#include "check/proof.hpp"
#include "model/enclosure/balls/evaluator.hpp"
#include "model/expression/pieces.hpp"
#include "model/systems/spectral.hpp"

namespace atomopt {
namespace {

std::optional<Ray> as_bound(const Tape& tape, const SignCases& cases, Watch& watch) {
  if (cases.size() != 1 || cases.front().size() != 1) return std::nullopt;
  const auto& [node, allowed] = cases.front().front();
  if (!tape[node].is_affine || allowed.negative || !allowed.positive) return std::nullopt;
  // Far apart, so that a large constant term does not hide the slope.
  const Rational far = power_of_two(Accuracy().bits);
  Evaluator left(tape, {Place(), Place()}, watch);
  Evaluator right(tape, {far, far}, watch);
  const std::array bounds{left.lower(node), left.upper(node), right.lower(node), right.upper(node)};
  if (left.domain(node) != Domain::everywhere || std::ranges::count(bounds, std::optional<Rational>()) > 0)
    return std::nullopt;
  const int direction = int{bounds[2] > bounds[1]} - int{bounds[3] < bounds[0]};
  if (direction == 0) return std::nullopt;
  return Ray{far * bounds[0].value() / (bounds[0].value() - bounds[2].value()), direction, !allowed.zero};
}

template <class Problem, class Visit>
void for_each_condition(Problem& problem, Visit visit) {
  for (int index = 0; index < count(problem.constraints); ++index) {
    for (auto& conditions : problem.constraints[index]) {
      for (auto& condition : conditions) visit(index, condition.node);
    }
  }
}

/// The one that the lower bounds leave, and the one that the upper bounds leave.
std::array<Ray, 2> rays_of(const ScalarProblem& problem, Watch& watch) {
  std::array<Ray, 2> rays;
  for (int index = 0; index < count(problem.constraints); ++index) {
    const std::optional<Ray> bound = as_bound(problem.tape, problem.constraints[index], watch);
    if (!bound) continue;
    Ray& ray = rays.at(bound->direction > 0 ? 0 : 1);
    const int lead = ray.bounds.empty() ? 1 : ray.direction * Rational(bound->start - ray.start).sign();
    if (lead > 0 || (lead == 0 && bound->excludes_start))
      ray = {bound->start, bound->direction, bound->excludes_start, std::move(ray.bounds)};
    ray.bounds.push_back(index);
  }
  return rays;
}

bool has_tape(const ExpressionProblem& problem) {
  return pieces_of(problem) == nullptr && !has_spectral_objective(problem);
}

ExpressionProblem without_bounds(const ExpressionProblem& problem, const std::vector<int>& bounds) {
  ExpressionProblem rest(problem.sense(), problem.objective());
  for (int index = 0; index < count(problem.constraints()); ++index) {
    if (std::ranges::count(bounds, index) == 0) rest.subject_to(problem.constraints()[index]);
  }
  return rest;
}

}  // namespace

std::optional<Ray> Ray::of(const ScalarProblem& problem, Watch& watch) {
  const auto [rightward, leftward] = rays_of(problem, watch);
  if (leftward.bounds.empty()) return rightward;
  return rightward.bounds.empty() ? std::optional(leftward) : std::nullopt;
}

std::optional<BoundedSpan> BoundedSpan::of(const ScalarProblem& problem, Watch& watch) {
  auto [rightward, leftward] = rays_of(problem, watch);
  if (rightward.bounds.empty() || leftward.bounds.empty()) return std::nullopt;
  std::ranges::copy(leftward.bounds, std::back_inserter(rightward.bounds));
  return BoundedSpan{rightward.start, leftward.start, std::move(rightward.bounds)};
}

Waves waves_of(const ScalarProblem& problem) {
  std::vector<int> roots{problem.minimand};
  for_each_condition(problem, [&](int /*constraint*/, int node) { roots.push_back(node); });
  return {problem.tape, roots};
}

std::optional<Period> Period::of(const ScalarProblem& problem, Of repeating, Watch& watch) {
  const std::optional<Ray> ray = has_wave(problem.tape) ? Ray::of(problem, watch) : std::nullopt;
  if (!ray) return std::nullopt;
  const Waves waves = waves_of(problem);
  bool repeats =
      repeating == Of::values ? waves.repeats(problem.minimand) : waves.has_repeating_domain(problem.minimand);
  for_each_condition(problem, [&](int constraint, int node) {
    repeats = repeats && (waves.repeats(node) || std::ranges::binary_search(ray->bounds, constraint));
  });
  const std::optional<WavePeriod> period = repeats ? waves.period(watch) : std::nullopt;
  return period ? std::optional(Period{*period, *ray}) : std::nullopt;
}

Period required_period(const ExpressionProblem& problem, Period::Of repeating, Watch& watch) {
  std::optional<Period> period = has_tape(problem) ? Period::of({problem, watch}, repeating, watch) : std::nullopt;
  if (!period) throw Rejected{"the problem is not shown to repeat"};
  return std::move(*period);
}

ExpressionProblem on_window(const ExpressionProblem& problem, const Period& period, const Extent& window) {
  if (!window.from || !window.to || *window.to - *window.from < period.at_most)
    throw Rejected{"the window does not hold a whole period"};
  ExpressionProblem part = without_bounds(problem, period.ray.bounds);
  part.subject_to(Expression::variable() >= *window.from).subject_to(Expression::variable() <= *window.to);
  return part;
}

ExpressionProblem without_span(const ExpressionProblem& problem, const Rational& length, Watch& watch) {
  require(has_tape(problem), "the problem is not shown to repeat");
  const ScalarProblem scalar(problem, watch);
  const std::optional<BoundedSpan> span = BoundedSpan::of(scalar, watch);
  if (!span) throw Rejected{"the problem has no linear bounds from both sides"};
  for (const int side : {-1, 1}) {
    const Rational end = (span->from + span->to + side * length) / 2;
    Evaluator evaluator(scalar.tape, {end, end}, watch);
    for (const int index : span->bounds)
      require(evaluator.lower(scalar.constraints[index].front().front().node) > Rational(0),
              "the bounds are not shown to leave a whole period");
  }
  return without_bounds(problem, span->bounds);
}

ExpressionProblem constraints_alone(const ExpressionProblem& problem) {
  ExpressionProblem alone = ExpressionProblem::minimize(0);
  for (const Alternatives& constraint : problem.constraints()) alone.subject_to(constraint);
  return alone;
}

ScalarProblem frozen_problem(const ScalarProblem& problem, const Rational& phase, Watch& watch) {
  Waves waves = waves_of(problem);
  require(waves.period(watch).has_value(), "the waves are not shown to have a common period");
  ScalarProblem frozen = problem;
  frozen.minimand = waves.frozen(problem.minimand, phase);
  for_each_condition(frozen, [&](int /*constraint*/, int& node) { node = waves.frozen(node, phase); });
  frozen.tape = waves.tape();
  return frozen;
}

}  // namespace atomopt
