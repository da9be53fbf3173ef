#include "duals/squares/sum_of_squares.hpp"

#include <algorithm>

#include "duals/point/natural_frame.hpp"
#include "model/problem/problem_parts.hpp"
#include "sdp/solver.hpp"

namespace atomopt {
namespace {

/// Degrees to try above the least one.
constexpr int extra_degrees = 10;
constexpr int most_degree = 400;

/// Whether doubles already show that the relaxation stays below the bound, which spares the search with more digits.
bool falls_short(const SemidefiniteProgram& program, const Rational& bound, WorkBudget& budget, Watch& watch) {
  constexpr double accuracy = 1e-7;
  const SdpSettings settings{.tolerance = accuracy, .gap_unit = 1.0, .multiprecision_work = 0, .budget = &budget};
  const SdpOutcome outcome = solve_program(program, settings, watch);
  return outcome.status == SdpStatus::optimal && to_double(bound - outcome.value) > 100 * accuracy;
}

std::optional<Squares> identity_of_degree(const ScaledProblem& scaled, const Polynomial& target, int degree,
                                          const Rational& slack, WorkBudget& budget, Watch& watch) {
  Blocks blocks = blocks_up_to_degree(scaled.problem, degree);
  // A degree that trimming lowers has been tried already.
  if (degree > most_degree || trim_forced_zeros(blocks, target.degree(), degree) < degree) return std::nullopt;
  SemidefiniteProgram program = moment_program(target, blocks, Basis::chebyshev, degree);
  if (is_even(scaled.problem)) drop_odd_moments(program);
  if (falls_short(program, -target.coefficient(0), budget, watch)) return std::nullopt;
  // The first dual point that reaches the bound lies deepest inside the cone, and so survives rounding best.
  SdpSettings settings{std::clamp(to_double(slack) / 16, 1e-250, 1e-12), 1.0, -target.coefficient(0)};
  settings.keep_exact_dual = true;
  settings.budget = &budget;
  const SdpOutcome outcome = solve_program(program, settings, watch);
  if (outcome.status != SdpStatus::optimal || outcome.dual_value <= *settings.dual_target) return std::nullopt;
  // The fewer bits, the shorter the proof.
  for (long bits = 8; bits < 4L * outcome.working_digits; bits += bits / 2) {
    watch.poll();
    if (std::optional<Squares> squares = exact_squares(scaled, blocks, target, outcome.exact_dual, bits))
      return squares;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Squares> search_identity(const Problem& problem, const Polynomial& target, const Rational& slack,
                                       const IdentityLimits& limits, Watch& watch) {
  if (target.degree() < 1 && target.coefficient(0) >= 0) return Squares{{no_constraint, target.coefficient(0), {1}}};
  const Problem shifted = with_minimand(problem, target);
  const ScaledProblem scaled(shifted, natural_frame(shifted, watch), Basis::chebyshev);
  const Polynomial scaled_target = scaled.problem.objective() + scaled.objective_offset / scaled.objective_scale;
  const int last = limits.most_degree.value_or(highest_degree(shifted) + extra_degrees);
  for (int degree = std::max(target.degree(), limits.least_degree); degree <= last; ++degree) {
    if (std::optional<Squares> squares =
            identity_of_degree(scaled, scaled_target, degree, slack / scaled.objective_scale, limits.budget, watch)) {
      for (WeightedSquare& square : *squares) square.weight *= scaled.objective_scale;
      return squares;
    }
  }
  return std::nullopt;
}

}  // namespace atomopt
