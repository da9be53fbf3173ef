#include "duals/cover/prover.hpp"

#include <algorithm>

#include "duals/cover/exact_stage.hpp"
#include "duals/cover/minimizers.hpp"
#include "duals/cover/precision_ladder.hpp"
#include "duals/cover/window.hpp"

namespace atomopt {
namespace {

/// With the exact stage's ceiling, a sweep closes these regions as it first bounded them.
void close_passed_over(const SweepTask& task, ExactStage& exact, Findings& findings) {
  Findings above{std::nullopt, exact.ceiling(), {}, {}, exact.passed_over()};
  sweep(task, precision_bits<double>(), above, Seeds::none);
  std::ranges::move(above.pieces, std::back_inserter(findings.pieces));
  exact.add(above.open, findings);
}

}  // namespace

int digits_for_tolerance(const Rational& tolerance) {
  return static_cast<int>(std::max(9.0, std::ceil(-0.30103 * static_cast<double>(binary_exponent(tolerance) - 1)))) + 2;
}

// A quarter for each of two candidates that overlap, and the rest for rounding.
Rational candidate_tolerance(const Rational& tolerance) {
  static const Rational loosest(1, 1000000000);
  return std::min(tolerance, loosest) / 4;
}

Optimum rounded_optimum(const std::vector<Candidate>& candidates, const Rational& ceiling, const Rational& tolerance) {
  const Rational& lowest = std::ranges::min_element(candidates, {}, &Candidate::lower)->lower;
  const int digits = digits_for_tolerance(tolerance);
  return {round_to_digits(lowest, digits, Rounding::down), round_to_digits(ceiling, digits, Rounding::up), {}};
}

std::optional<Cover> Prover::run(Stages stages, const Rational& origin) {
  Cover cover;
  const Box box(problem_);
  SignChecker signs(problem_, watch_);
  watch_.enter("closing the ends of the line");
  Window window = find_window(problem_, box, signs, watch_);
  cover.proof.unbounded_direction = window.unbounded_direction;
  if (window.unbounded_direction != 0) return cover;
  findings_.pieces = std::move(window.rays);
  findings_.pieces.reserve(16);
  if (window.from <= window.to) findings_.open.push_back({window.from, window.to});
  watch_.enter("searching and covering");
  window_known_ = true;

  const Rational sharpness = candidate_tolerance(tolerance_);
  const SweepTask task{problem_, box, window.from, window.to, sharpness, primal_, watch_, origin};
  if (stages == Stages::all && window.from < window.to) cover.bits = run_sweeps(task, signs, findings_);
  if (stages == Stages::first_sweep && window.from < window.to) {
    sweep(task, cover.bits = precision_bits<double>(), findings_);
    if (!findings_.open.empty()) return std::nullopt;
  }
  std::optional<ExactStage> exact;
  if (!findings_.open.empty()) {
    watch_.enter("isolating degenerate points");
    exact.emplace(problem_, sharpness, findings_, signs, watch_);
    if (!exact->passed_over().empty()) close_passed_over(task, *exact, findings_);
  }

  if (!findings_.candidates.empty()) {
    const bool exact_witness =
        exact && exact->ceiling() && (!findings_.ceiling || *exact->ceiling() < *findings_.ceiling);
    const Rational& ceiling = exact_witness ? *exact->ceiling() : findings_.ceiling.value();
    Optimum optimum = rounded_optimum(findings_.candidates, ceiling, tolerance_);
    optimum.witness = exact_witness ? exact->witness(optimum.upper)
                                    : Bracket{findings_.best_point.value(), findings_.best_point.value()};
    cover.minimizers = select_minimizers(problem_, findings_.candidates, ceiling, sharpness, signs, watch_);
    cover.proof.optimum = std::move(optimum);
  }
  if (exact) exact->close(cover.proof.optimum ? &cover.proof.optimum->lower : nullptr, findings_.pieces);
  cover.proof.argument = std::move(findings_.pieces);
  return cover;
}

std::optional<Rational> Prover::lower_bound() const {
  if (!window_known_) return std::nullopt;
  // Closed pieces lie above the ceiling or above a candidate's lower end.
  std::optional<Rational> bound = findings_.ceiling;
  const auto include = [&](const Rational& floor) { bound = std::min(bound.value_or(floor), floor); };
  for (const Candidate& candidate : findings_.candidates) include(candidate.lower);
  std::optional<Rational> reach;
  for (const Region& region : findings_.open) {
    if (region.floor) include(*region.floor);
    if (!region.floor) reach = std::max({reach.value_or(1), abs(region.from), abs(region.to)});
  }
  if (reach) {
    const Rational constant = problem_.minimand().coefficient(0);
    const Rational short_reach = round_to_grid(*reach, binary_exponent(*reach) - 4, Rounding::up);
    include(constant - size_bound(problem_.minimand() - constant, short_reach));
  }
  return bound;
}

}  // namespace atomopt
