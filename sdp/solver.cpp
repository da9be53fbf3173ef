#include "sdp/solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sdp/splitting.hpp"

namespace atomopt {
namespace {

/// A multiplication with 38 digits takes about as long as this many in Eigen's products of doubles.
constexpr double mpfr_cost = 200;
constexpr int fewest_useful_iterations = 20;

/// The multiplications of one iteration, roughly.
double iteration_work(const SemidefiniteProgram& program) {
  const double variables = count(program.cost);
  double work = variables * variables * variables / 6 + variables * count(program.entries) / 2;
  for (const double size : program.block_sizes)
    work += size > 1 ? size * size * (12 * size + std::min(variables * size, 2.0 * count(program.entries))) : 0;
  return work;
}

SdpOutcome raise_precision(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch) {
  struct Tier {
    SdpOutcome (*solve)(const SemidefiniteProgram&, const SdpSettings&, Watch&);
    /// The tolerance that it can reach at best, and the relative cost of its arithmetic.
    double reach;
    double cost;
  };
  constexpr std::array<Tier, 4> tiers{{{solve_with_digits<16>, 1e-12, 0},
                                       {solve_with_digits<38>, 1e-24, 1},
                                       {solve_with_digits<95>, 1e-70, 3},
                                       {solve_with_digits<288>, 0, 30}}};
  std::optional<SdpOutcome> best;
  for (const Tier& tier : tiers) {
    if (10 * settings.aim() < tier.reach || (settings.dual_target && tier.cost == 0)) continue;
    if (tier.cost * iteration_work(program) > settings.multiprecision_work) break;
    const double work = std::max(1.0, mpfr_cost * tier.cost) * iteration_work(program);
    SdpSettings limited = settings;
    if (settings.budget != nullptr) {
      limited.most_iterations = static_cast<int>(std::clamp(settings.budget->left / work, 0.0, 1e6));
      if (limited.most_iterations < fewest_useful_iterations) break;
    }
    SdpOutcome outcome = tier.solve(program, limited, watch);
    if (settings.budget != nullptr) settings.budget->left -= work * outcome.iterations;
    const bool doubted = outcome.status != SdpStatus::optimal && settings.confirm_infeasibility && tier.cost == 0;
    if (outcome.status != SdpStatus::undecided && !doubted) return outcome;
    if (!best || outcome.error() < best->error()) best = std::move(outcome);
  }
  if (best) return std::move(*best);
  SdpOutcome nothing;
  nothing.gap = HUGE_VAL;
  return nothing;
}

}  // namespace

SdpOutcome solve_program(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch) {
  watch.enter("solving a semidefinite program");
  if (!settings.reduce || settings.nodal_form != nullptr) return raise_precision(program, settings, watch);
  // A rotation is found in doubles, so it cannot serve an answer with more digits than they have.
  const bool rotate = settings.tolerance >= 1e-9 && !settings.keep_exact_dual;
  const Splitting splitting(program, rotate ? Splitting::Effort::where_it_pays : Splitting::Effort::permutations, 1e-9);
  if (splitting.is_trivial()) return raise_precision(program, settings, watch);
  SdpOutcome outcome = raise_precision(splitting.program(), settings, watch);
  if (outcome.dual.empty()) return outcome;
  splitting.map_back(outcome);
  if (outcome.status == SdpStatus::optimal && !settings.dual_target && outcome.error() > settings.tolerance) {
    return raise_precision(program, settings, watch);
  }
  return outcome;
}

}  // namespace atomopt
