#include "sdp/solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "sdp/splitting.hpp"

namespace atomopt {
namespace {

/// A multiplication with 38 digits takes about as long as this many in Eigen's products of doubles.
constexpr double mpfr_cost = 200;
constexpr int fewest_useful_iterations = 20;
/// An answer in hand is confirmed only while an iteration takes fewer multiplications than this.
constexpr double confirming_work = 3e5;

/// The multiplications of one iteration, roughly.
double iteration_work(const SemidefiniteProgram& program) {
  const double variables = count(program.cost);
  double work = variables * variables * variables / 6 + variables * count(program.entries) / 2;
  // A matrix takes one outer product for each row of a block that it touches.
  std::map<std::pair<int, int>, int> touched;
  for (const SemidefiniteProgram::Entry& entry : program.entries) {
    if (program.block_sizes[entry.block] > 1) touched[{entry.matrix, entry.block}] += 2;
  }
  for (const auto& [place, rows] : touched) {
    const double size = program.block_sizes[place.second];
    work += size * size * std::min<double>(size, rows);
  }
  for (const double size : program.block_sizes) work += size > 1 ? 12 * size * size * size : 0;
  return work;
}

/// A start that is smaller than the solution stalls far from it, and a lack of digits stalls near it.
enum class Start { usual, further_out, checkpoint };
constexpr double far_error = 1e-2;

struct Tier {
  SdpOutcome (*solve)(const SemidefiniteProgram&, const SdpSettings&, Watch&);
  int digits;
  /// The tolerance that it can reach at best, and the cost of its arithmetic against MPFR's with 38 digits.
  /// From a checkpoint it takes a third of the iterations.
  double reach;
  double cost;
  Start start = Start::usual;
};

constexpr std::array<Tier, 7> tiers{{{solve_with_digits<16>, 16, 1e-12, 0},
                                     {solve_with_digits<16>, 16, 1e-12, 0, Start::further_out},
                                     {solve_with_digits<31>, 31, 1e-20, 0.015, Start::checkpoint},
                                     {solve_with_digits<31>, 31, 1e-20, 0.05},
                                     {solve_with_digits<38>, 38, 1e-24, 1},
                                     {solve_with_digits<95>, 95, 1e-70, 3},
                                     {solve_with_digits<288>, 288, 0, 30}}};

bool is_of_use(const Tier& tier, const SdpSettings& settings, const SdpOutcome& best) {
  const bool reaches = 10 * settings.aim() >= tier.reach;
  // Doubles cost next to nothing, and leave an iterate to show if the rest is stopped.
  if (tier.cost == 0 && tier.start == Start::usual && settings.returns_when_stopped) return true;
  if (!reaches || (settings.dual_target && tier.cost < 1)) return false;
  if (tier.start == Start::further_out) return best.status == SdpStatus::undecided && best.error() > far_error;
  if (tier.start == Start::checkpoint) return best.checkpoint && best.error() <= far_error;
  return best.status != SdpStatus::optimal || tier.cost >= 1;
}

/// Whether another tier should have a say.
bool is_doubtful(const SdpOutcome& outcome, const Tier& tier, const SdpSettings& settings) {
  if (outcome.status != SdpStatus::optimal)
    return outcome.status == SdpStatus::undecided || (tier.cost == 0 && settings.confirm_infeasibility);
  // With a residual r in its equations, Y bounds the value only where |x| r is small.
  return settings.confirm_far_out && tier.digits == 31 && outcome.dual_residual > 1e-20;
}

SdpOutcome raise_precision(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch) {
  SdpOutcome best;
  best.gap = HUGE_VAL;
  std::optional<double> multiplications;
  for (const Tier& tier : tiers) {
    if (!is_of_use(tier, settings, best)) continue;
    if (!multiplications && (tier.cost > 0 || settings.budget != nullptr)) multiplications = iteration_work(program);
    const double most_work = best.status == SdpStatus::optimal ? confirming_work : settings.multiprecision_work;
    if (tier.digits > settings.most_digits || tier.cost * multiplications.value_or(0) > most_work) break;
    const double work = std::max(1.0, mpfr_cost * tier.cost) * multiplications.value_or(0);
    SdpSettings limited = settings;
    if (tier.start == Start::checkpoint) limited.start = best.checkpoint.get();
    if (tier.start == Start::further_out) limited.start_scale = 1e4;
    if (settings.budget != nullptr) {
      limited.most_iterations = static_cast<int>(std::clamp(settings.budget->left / work, 0.0, 1e6));
      if (limited.most_iterations < fewest_useful_iterations) break;
    }
    SdpOutcome outcome = tier.solve(program, limited, watch);
    if (settings.budget != nullptr) settings.budget->left -= work * outcome.iterations;
    if (10 * settings.aim() < tier.reach) outcome.status = SdpStatus::undecided;
    if (!is_doubtful(outcome, tier, settings)) return outcome;
    const StopReason stop_reason = outcome.stop_reason;
    if (best.iterations == 0 || outcome.status == SdpStatus::optimal ||
        (best.status != SdpStatus::optimal && outcome.error() < best.error()))
      best = std::move(outcome);
    if (stop_reason != StopReason::none) {
      best.status = SdpStatus::undecided;
      best.stop_reason = stop_reason;
    }
    if (stop_reason != StopReason::none || best.error() <= settings.good_enough) break;
  }
  return best;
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
