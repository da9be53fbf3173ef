// Shor's dual for one set of constraints: maximize gamma so that f - gamma - sum u_i q_i is a sum of squares.
#pragma once

#include <atomopt/bound.hpp>

#include "duals/shor/affine_blocks.hpp"
#include "duals/shor/magnitudes.hpp"
#include "duals/shor/redundant.hpp"

namespace atomopt {

struct Plan {
  /// Monomials up to this degree are lifted to variables; 1 is the quadratic problem as it stands.
  int order = 1;
  Consequences consequences;
};

/// The unknowns of the plan's semidefinite program before presolve, without building it.
double multiplier_count(const MultivariateProblem& problem, const Plan& plan);

struct LagrangianBound {
  BoundStatus status = BoundStatus::undecided;
  /// The multipliers. They are a proof only if `proven`.
  LagrangianProof proof = {};
  bool proven = false;
  int dependent = 0;
  /// The second moments of (1, x), or nothing.
  Rows moments = {};
};

class Lagrangian {
 public:
  /// With `capped`, gamma is at most 1, as in the search for a proof of infeasibility.
  Lagrangian(const MultivariateProblem& problem, const MultivariatePolynomial& objective, const Plan& plan,
             bool capped = false);

  /// Proves the bound too if `prove` is set; that needs the objective to be the problem's minimand, or 0 if capped.
  LagrangianBound solve(bool prove, Watch& watch);
  /// After solve, the program that it solved.
  SemidefiniteProgram program() const { return blocks_.program(0); }

 private:
  struct Localizer {
    int constraint;
    std::vector<Monomial> monomials;
    int block;
  };

  void subtract(const Monomial& monomial, const Rational& value, AffineBlocks::Column& column);
  int add_gram_block(const std::vector<Monomial>& monomials, const MultivariateMatrix& matrix);
  void add_lifting_relations();
  void add_localizer(int constraint, std::vector<Monomial> monomials);
  LagrangianProof proof_at(const std::vector<Rational>& unknowns, const Rational& give) const;
  bool accept(LagrangianProof proof, LagrangianBound& result, Watch& watch) const;
  bool make_exact(const std::vector<Rational>& unknowns, LagrangianBound& result, Watch& watch) const;
  Rows moments_from(const Rows& dual) const;

  const MultivariateProblem& problem_;
  const Plan& plan_;
  bool capped_;
  Magnitudes magnitudes_;
  AffineBlocks blocks_;
  /// The first has no constraint, and block 0.
  std::vector<Localizer> localizers_;
  /// The slot that takes each monomial's coefficient, and whether it lies off the diagonal.
  std::map<Monomial, std::pair<int, bool>> slots_;
  std::vector<int> multiplier_slots_;
};

/// The proven bound for a plan, or a proof of infeasibility if the bound grows without end.
LagrangianBound lagrangian_bound(const MultivariateProblem& problem, const Plan& plan, Watch& watch);

}  // namespace atomopt
