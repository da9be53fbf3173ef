#include "provers/attempts.hpp"

#include <set>

#include "check/signs.hpp"
#include "duals/cover/feasible.hpp"
#include "duals/cover/minimizers.hpp"
#include "model/problem/problem_parts.hpp"

namespace atomopt {
namespace {

std::optional<Cover> cover_of(const Problem& problem, const std::optional<Frame>& frame, Stages stages,
                              AtomSearch& primal, Request& request) {
  Prover prover(problem, request.tolerance, primal, request.watch);
  const auto so_far = [&] { return Interval{prover.lower_bound(), prover.findings().ceiling}; };
  const Watch::Listener listener(request.watch, [&] {
    if (request.interim) request.interim(so_far());
  });
  try {
    std::optional<Cover> cover = prover.run(stages, frame ? frame->to_t(0) : Rational(0));
    if (!cover || !frame) return cover;
    for (Candidate& minimizer : cover->minimizers) move_to_x(minimizer, problem, *frame, request.watch);
    return cover;
  } catch (const Stopped&) {
    request.so_far = so_far();
    throw;
  }
}

/// Any feasible point is optimal, so this looks for the one nearest to 0.
std::optional<Cover> cover_of_constant(const Problem& problem, Stages stages, AtomSearch& primal, Request& request) {
  const Problem nearest = with_minimand(problem, pow(Polynomial::variable(), 2) + 1);
  std::optional<Cover> cover = Prover(nearest, SolveOptions().tolerance, primal, request.watch).run(stages);
  if (!cover || !cover->proof.optimum) return cover;
  const Candidate& closest = cover->minimizers.front();
  const Rational point =
      closest.attained ? closest.position : feasible_decimal_near(problem, closest.position, {}, 1, request.watch);
  const Rational value = problem.minimand().coefficient(0);
  const int digits = digits_for_tolerance(request.tolerance);
  const Optimum optimum{round_to_digits(value, digits, Rounding::down), round_to_digits(value, digits, Rounding::up),
                        cover->proof.optimum->witness};
  return Cover{{optimum}, {{point, value, value}}, cover->bits};
}

/// As for any other level function: isolated points, and the closed ends that are feasible as they are printed.
void list_feasible_set(const Problem& problem, Minimizers& where, Watch& watch) {
  std::set<Rational> ends;
  for (const FeasiblePart& part : feasible_parts(problem, watch)) {
    if (part.is_point) ends.insert(part.from.value());
    if (!part.is_point) where.intervals.push_back(part);
    if (part.from_closed && is_feasible(problem, part.from.value())) ends.insert(*part.from);
    if (part.to_closed && is_feasible(problem, part.to.value())) ends.insert(*part.to);
  }
  // A lone point has been found exactly.
  if (ends.size() > (where.intervals.empty() ? 1U : 0U)) where.points.assign(ends.begin(), ends.end());
}

/// That at the best point is usually right to the last digit of a double. At high degrees it costs too much.
Rational value_among(const std::vector<Candidate>& minimizers, const Polynomial& minimand) {
  constexpr int most_evaluated_degree = 200;
  const Candidate& best = *std::ranges::min_element(minimizers, {}, &Candidate::upper);
  return minimand.degree() <= most_evaluated_degree ? std::clamp(minimand(best.position), best.lower, best.upper)
                                                    : (best.lower + best.upper) / 2;
}

}  // namespace

std::optional<Outcome> prove_by_cover(const Problem& problem, Stages stages, AtomSearch& primal, Request& request) {
  const Reshaping reshaping = request.may_reshape ? Reshaping::suited_to(problem) : Reshaping();
  std::optional<Problem> reshaped;
  const Problem& covered = reshaping.changes_nothing() ? problem : reshaped.emplace(reshaping.applied_to(problem));
  const bool is_constant = problem.objective().degree() < 1;
  std::optional<Cover> cover = is_constant ? cover_of_constant(covered, stages, primal, request)
                                           : cover_of(covered, reshaping.frame, stages, primal, request);
  if (!cover) return std::nullopt;
  request.effort.precision_bits = std::max(request.effort.precision_bits, static_cast<int>(cover->bits));
  Outcome outcome;
  Minimizers& where = outcome.where;
  for (const Candidate& minimizer : cover->minimizers) {
    where.points.push_back(minimizer.position);
    where.attained = where.attained || minimizer.attained;
    where.has_isolated_matrix_point = where.has_isolated_matrix_point || minimizer.isolated_matrix_point;
  }
  if (cover->proof.unbounded_direction != 0) where.directions = {cover->proof.unbounded_direction};
  if (cover->proof.optimum) outcome.value = value_among(cover->minimizers, problem.minimand());
  if (cover->proof.optimum && is_constant && has_cheap_boundary(problem))
    list_feasible_set(problem, where, request.watch);
  cover->proof.reshaping = reshaping;
  outcome.content.proof = std::move(cover->proof);
  return outcome;
}

}  // namespace atomopt
