// What certify asks of a problem, apart from solving it.
#pragma once

#include <atomopt/solve.hpp>
#include <memory>

#include "model/support/watch.hpp"

namespace atomopt {

struct LocalMinimizer {
  Rational position;
  /// No feasible point between these is better.
  std::pair<Rational, Rational> best_on;
};

/// Values are those of the minimand.
class CertifiedProblem {
 public:
  /// The problem must outlive the result.
  static std::unique_ptr<CertifiedProblem> of(const Problem& problem, Watch& watch);
  static std::unique_ptr<CertifiedProblem> of(const ExpressionProblem& problem, Watch& watch);
  virtual ~CertifiedProblem() = default;

  virtual bool has_constant_objective() const = 0;
  /// Exact, or a close lower bound. Nothing where the objective is undefined.
  virtual std::optional<Rational> value_at(const Rational& x) = 0;
  /// A feasible decimal below the level, beside a minimizer or else on the way to where the global solution points.
  virtual std::optional<Rational> point_below(const std::optional<Rational>& level,
                                              const std::optional<Rational>& minimizer, const Solution& global) = 0;
  /// The nearest one within the distance.
  virtual std::optional<LocalMinimizer> local_minimizer(const Rational& candidate, const Rational& within) = 0;
  /// Up to the first order that reaches the optimum, if there is one.
  virtual std::vector<DualResult> duals_at(const Rational& candidate, const std::optional<Rational>& optimum) = 0;
};

/// For callers that already hold a watch. Ignores the control in the options.
Certification certify(const Problem& problem, const Rational& candidate, const CertifyOptions& options, Watch& watch);

}  // namespace atomopt
