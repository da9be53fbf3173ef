// The minimand of any problem at points and on tiny intervals.
#pragma once

#include "check/checker.hpp"
#include "model/enclosure/balls/evaluator.hpp"
#include "provers/levels/spectral_values.hpp"

namespace atomopt {

class LocalValues {
 public:
  /// The problem must outlive this.
  LocalValues(const ExpressionProblem& problem, Watch& watch) : problem_(problem), watch_(watch) {}

  /// Bounds where it is defined. For a long polynomial, an eigenvalue or a norm they are estimates, from the ends and
  /// the middle. The interval must not hold a break.
  Interval between(const Rational& from, const Rational& to, long bits);
  Domain feasibility(const Rational& from, const Rational& to, long bits);
  bool oscillates_between(const Rational& from, const Rational& to);

 private:
  /// The one with the piece that holds x.
  const ExpressionProblem& problem_at(const Rational& x);
  const ScalarProblem& scalar_at(const Rational& x);

  const ExpressionProblem& problem_;
  Watch& watch_;
  std::optional<int> index_;
  std::optional<ExpressionProblem> piece_;
  std::optional<ScalarProblem> scalar_;
  /// Of the minimand alone, which spares a matrix constraint its invariants.
  std::optional<std::pair<Tape, int>> minimand_;
  std::optional<SpectralValues> estimates_;
};

}  // namespace atomopt
