// Pozdyayev's method from end to end: atoms, candidates, duals of rising order, and Z as the proof.
#pragma once

#include <atomopt/solve.hpp>

#include "atomic/atom_candidates.hpp"
#include "duals/cover/findings.hpp"
#include "duals/point/dual_ladder.hpp"

namespace atomopt {

class MomentsMethod {
 public:
  /// `steps` is kept up to date, also for a call that is stopped.
  MomentsMethod(const Problem& problem, const Rational& tolerance, MomentSteps& steps, Watch& watch);

  /// Raises the order until the full dual gives an identity, which is not yet checked. It uses nothing of the cover's.
  std::optional<UnivariateProof> prove();
  /// After prove() has failed, why.
  std::string failure() const;
  /// Lists the candidates with their verdicts and duals. `solution` is the proven answer.
  void judge_candidates(const Solution& solution);

 private:
  std::optional<UnivariateProof> prove_at_order();
  std::optional<Optimum> refine_atoms();
  void add_weight(const std::vector<Candidate>& minimizers, const LandedAtom& atom);
  Rational reach() const;

  const Problem& problem_;
  const Rational& tolerance_;
  MomentSteps& steps_;
  Watch& watch_;
  DualLadder ladder_;
  WorkBudget identity_budget_;
  Frame frame_;
  bool is_unbounded_ = false;
  /// The highest degree at which an identity has been sought.
  int searched_degree_ = 0;
};

}  // namespace atomopt
