#include "api/moments_method.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/certified_problem.hpp"
#include "atomic/full_primal.hpp"
#include "duals/cover/exact_stage.hpp"
#include "duals/cover/prover.hpp"
#include "duals/cover/window.hpp"
#include "duals/point/natural_frame.hpp"
#include "duals/squares/sum_of_squares.hpp"

namespace atomopt {
namespace {

/// About three seconds for all orders together.
constexpr double moments_identity_work = 1e10;
/// An atom stands for a minimizer within this share of the frame's radius.
constexpr int reach_share = 64;

}  // namespace

MomentsMethod::MomentsMethod(const Problem& problem, const Rational& tolerance, MomentSteps& steps, Watch& watch)
    : problem_(problem),
      tolerance_(tolerance),
      steps_(steps),
      watch_(watch),
      ladder_(problem, watch),
      identity_budget_{moments_identity_work} {
  steps_.order = least_order(problem);
}

std::optional<UnivariateProof> MomentsMethod::prove() {
  if (ladder_.last_order() < least_order(problem_) || problem_.objective().degree() < 1) return std::nullopt;
  SignChecker signs(problem_, watch_);
  is_unbounded_ = find_window(problem_, Box(problem_), signs, watch_).unbounded_direction != 0;
  if (is_unbounded_) return std::nullopt;
  frame_ = natural_frame(problem_, watch_);
  for (int order = least_order(problem_); order <= ladder_.last_order(); ++order) {
    steps_.order = order;
    if (std::optional<UnivariateProof> proof = prove_at_order()) return proof;
  }
  return std::nullopt;
}

std::string MomentsMethod::failure() const {
  if (is_unbounded_) return "an unbounded problem has no dual";
  if (problem_.objective().degree() < 1) return "a constant objective needs no dual";
  if (ladder_.last_order() < least_order(problem_))
    return fmt::format("the relaxation of order {} is past the size limit of the method", steps_.order);
  return fmt::format("no full dual up to order {} gave an identity", steps_.order);
}

std::optional<UnivariateProof> MomentsMethod::prove_at_order() {
  const int order = steps_.order;
  steps_.atoms = {};
  steps_.atoms.order = order;
  run_full_primal(problem_, frame_, false, steps_.atoms, watch_);
  UnivariateProof proof{refine_atoms()};
  const Rational point = proof.optimum ? proof.optimum->witness.from : frame_.center;
  const bool closes = proof.optimum ? ladder_.reaches(order, point, proof.optimum->upper)
                                    : ladder_.full(order, point).status == DualStatus::unbounded;
  // A dual without an interior can defeat the estimate and still have an identity.
  if (!closes && ladder_.full(order, point).status != DualStatus::undecided) return std::nullopt;

  if (proof.optimum) leave_room_for_rounding(*proof.optimum, tolerance_, digits_for_tolerance(tolerance_));
  const IdentityLimits limits{2 * order, searched_degree_ + 1, identity_budget_};
  std::optional<Squares> squares =
      find_squares(problem_, proof.optimum ? &proof.optimum->lower : nullptr, tolerance_, limits, watch_);
  searched_degree_ = 2 * order;
  if (!squares) return std::nullopt;
  proof.argument = std::move(*squares);
  return proof;
}

Rational MomentsMethod::reach() const { return frame_.radius / reach_share; }

/// Finds the minimizers next to the atoms by exact signs. The best of them gives the claim that the dual must prove.
std::optional<Optimum> MomentsMethod::refine_atoms() {
  const std::vector<LandedAtom> atoms = land_atoms(problem_, frame_, steps_.atoms.atoms);
  Findings findings;
  for (const LandedAtom& atom : atoms) {
    const Frame around = Frame::around(atom.position - reach(), atom.position + reach());
    findings.open.push_back({around.from(), around.to()});
  }
  merge_regions(findings.open);
  SignChecker signs(problem_, watch_);
  ExactStage exact(problem_, candidate_tolerance(tolerance_), findings, signs, watch_);
  steps_.candidates.clear();
  for (const LandedAtom& atom : atoms) add_weight(findings.candidates, atom);
  if (!exact.ceiling()) return std::nullopt;
  Optimum optimum = rounded_optimum(findings.candidates, *exact.ceiling(), tolerance_);
  optimum.witness = exact.witness(optimum.upper);
  return optimum;
}

void MomentsMethod::add_weight(const std::vector<Candidate>& minimizers, const LandedAtom& atom) {
  const auto distance = [&](const Candidate& minimizer) { return abs(minimizer.position - atom.position); };
  const auto nearest = std::ranges::min_element(minimizers, {}, distance);
  if (nearest == minimizers.end() || distance(*nearest) > 2 * reach()) return;
  const auto known = std::ranges::find(steps_.candidates, nearest->position, &MomentCandidate::point);
  if (known != steps_.candidates.end()) {
    known->weight += atom.weight;
  } else {
    steps_.candidates.push_back({nearest->position, problem_.objective()(nearest->position), atom.weight});
  }
}

void MomentsMethod::judge_candidates(const Solution& solution) {
  if (steps_.atoms.atoms.empty()) return;
  std::vector<MomentCandidate>& candidates = steps_.candidates;
  const std::size_t from_atoms = candidates.size();
  std::vector<bool> is_listed(from_atoms);
  for (const Rational& point : solution.rational_points) {
    const auto distance = [&](const MomentCandidate& candidate) { return abs(candidate.point - point); };
    const auto nearest =
        std::ranges::min_element(candidates.begin(), candidates.begin() + std::ssize(is_listed), {}, distance);
    const std::size_t index = nearest - candidates.begin();
    // Twice the accuracy of a point.
    if (index < from_atoms && !is_listed[index] && distance(*nearest) * 5'000'000'000L <= abs(point)) {
      is_listed[index] = true;
    } else {
      candidates.push_back({point, problem_.objective()(point)});
    }
  }
  std::ranges::sort(candidates, {}, &MomentCandidate::point);
  for (MomentCandidate& candidate : candidates) {
    candidate.verdict = certify(problem_, candidate.point, {.tolerance = tolerance_}, watch_).verdict;
    candidate.duals = ladder_.up_to(steps_.order, candidate.point);
  }
}

}  // namespace atomopt
