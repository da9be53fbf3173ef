// The steps of bound: which plans to try, in order of cost, and the best one in the user's terms.
#pragma once

#include <atomopt/bound.hpp>
#include "duals/shor/lagrangian.hpp"

namespace atomopt {

/// What the ladder needs of the search that it serves.
class PlanJudge {
 public:
  virtual ~PlanJudge() = default;

  /// Solves the plan. The result holds the moments, unless there is no bound, and lives until the next call.
  virtual const LagrangianBound& attempt(const std::string& name, const Plan& plan) = 0;
  /// Notes that a step is past the size budget.
  virtual void skip(const std::string& name) = 0;
  virtual bool is_finished() const = 0;
  /// From the best bound to the best point, or infinite.
  virtual double gap() const = 0;
};

/// Returns the highest order that the options allow.
int climb_ladder(const MultivariateProblem& problem, const VariableFrames& frames, const BoundOptions& options,
                 PlanJudge& judge, Watch& watch);

/// Fills the bound, the multipliers, the added constraints, the proof and, if result.exact is set, the squares.
void fill_bound_result(const MultivariateProblem& problem, const LagrangianBound& found, BoundResult& result);

}  // namespace atomopt
