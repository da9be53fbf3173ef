// Shor's dual for one set of constraints: maximize gamma so that f - gamma - sum u_i q_i is a sum of squares.
#pragma once

#include <atomopt/bound.hpp>

#include "duals/shor/affine_program.hpp"
#include "duals/shor/plan.hpp"
#include "moments/moment_matrix.hpp"

namespace atomopt {

struct LagrangianBound {
  BoundStatus status = BoundStatus::undecided;
  /// The multipliers. They are a proof only if `proven`.
  LagrangianProof proof = {};
  bool proven = false;
  int order = 1;
  int dependent = 0;
  MomentMatrix moments = {};
  /// The solver's value, if it came near one.
  std::optional<double> estimate = {};
};

class Lagrangian {
 public:
  /// With `capped`, gamma is at most 1, as in the search for a proof of infeasibility.
  Lagrangian(const MultivariateProblem& problem, const VariableFrames& frames, const MultivariatePolynomial& objective,
             const Plan& plan, bool capped = false);

  /// Proves the bound too if `prove` is set; that needs the objective to be the problem's minimand, or 0 if capped.
  LagrangianBound solve(bool prove, Watch& watch);
  /// After solve, presolved.
  const AffineBlocks& blocks() const { return blocks_; }

 private:
  void subtract(const Monomial& monomial, const Rational& value, AffineBlocks::Column& column);
  int add_gram_block(const std::vector<Monomial>& monomials, const MultivariateMatrix& matrix);
  void add_squares(const GramBasis& basis);
  void add_localizer(const GramBasis& basis);
  MomentMatrix moments_from(const std::vector<Eigen::MatrixXd>& duals) const;

  LagrangianProof proof_of(std::vector<Rational> values, const Rational& give = 0) const;
  bool accept(LagrangianProof proof, LagrangianBound& result, Watch& watch) const;
  bool accept_in_box(std::vector<Rational> values, LagrangianBound& result, Watch& watch) const;
  bool make_exact(const AffineBlocks& blocks, const AffineSolution& solution, LagrangianBound& result,
                  Watch& watch) const;
  bool prove_inside(const AffineBlocks& blocks, const AffineSolution& solution, LagrangianBound& result,
                    Watch& watch) const;
  void prove_bound(const AffineSolution& solution, LagrangianBound& result, Watch& watch) const;

  const MultivariateProblem& problem_;
  const VariableFrames& frames_;
  const Plan& plan_;
  bool capped_;
  AffineBlocks blocks_;
  int bound_slot_ = blocks_.add_slot();
  /// For each basis of the plan.
  std::vector<int> gram_blocks_;
  /// The slot that takes each monomial's coefficient, and whether it lies off the diagonal.
  std::map<Monomial, std::pair<int, bool>> slots_;
  std::vector<int> multiplier_slots_;
};

/// The proven bound for a plan, or a proof of infeasibility if the bound grows without end.
LagrangianBound lagrangian_bound(const MultivariateProblem& problem, const VariableFrames& frames, const Plan& plan,
                                 Watch& watch);

/// The bound of interval arithmetic, if the box is finite in all the variables of the objective. It needs no solver.
LagrangianBound termwise_bound(const MultivariateProblem& problem, const VariableFrames& frames, Watch& watch);

/// The semidefinite solver's settings for a first answer, and for one with more digits.
SdpSettings multiplier_settings(std::optional<double> fine_tolerance = {});

}  // namespace atomopt
