// An objective that is the gain of a state-space model, kept as its matrices, and the band that it is taken over.
#pragma once

#include <atomopt/problem.hpp>
#include <functional>
#include <mutex>

#include "model/numbers/place.hpp"
#include "model/numbers/sparse_matrix.hpp"

namespace atomopt {

/// G(s) = C (s I - A)^-1 B + D. At the frequency t, s is i t, or exp(i t) in discrete time.
struct StateSpace {
  int states() const { return a.rows(); }
  int inputs() const { return d.columns(); }
  int outputs() const { return d.rows(); }
  /// It has the same gain.
  StateSpace transposed() const {
    return {a.transposed(), c.transposed(), b.transposed(), d.transposed(), is_discrete};
  }

  SparseMatrix a{};
  SparseMatrix b{};
  SparseMatrix c{};
  SparseMatrix d{};
  bool is_discrete = false;
};

/// The largest singular value of G, at `rate` times the variable.
class Response {
 public:
  Response(StateSpace model, Place positive_rate, std::function<Expression()> expand)
      : system(std::move(model)), rate(std::move(positive_rate)), expand_(std::move(expand)) {}

  /// The same as a formula, made when it is first asked for. A large model is past the limits of that.
  const Expression& expanded() const;

  const StateSpace system;
  /// A rational, or a rational times pi.
  const Place rate;

 private:
  std::function<Expression()> expand_;
  mutable std::optional<Expression> expanded_;
  mutable std::mutex mutex_;
};

/// The factor of the variable, if the expression is a rational or a multiple of pi times it.
std::optional<Place> rate_of(const Expression& frequency);
/// And defined everywhere.
bool is_plainly_zero(const Expression& expression);

/// The frequencies that the constraints allow. They are more than a point.
struct Band {
  Place from = Place::infinity(-1);
  Place to = Place::infinity(1);
  bool is_from_open = false;
  bool is_to_open = false;

  /// The closed band with the same gains, in [0, infinity) or in [0, pi]. They are even, and repeat in discrete time.
  Band folded(bool is_discrete) const;
};

/// Nothing unless the objective is a response, and each constraint bounds its variable by a + b pi.
std::optional<Band> band_of(const ExpressionProblem& problem);

}  // namespace atomopt
