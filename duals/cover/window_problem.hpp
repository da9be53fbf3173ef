// A problem on its window at one working precision: what a sweep and the atoms work on.
#pragma once

#include <memory>

#include "check/box.hpp"
#include "duals/cover/function.hpp"

namespace atomopt {

template <class Real>
class WindowProblem {
 public:
  /// The window is rounded outward. The problem and the box must outlive this.
  WindowProblem(const Problem& problem, const Box& box, const Rational& window_from, const Rational& window_to);

  /// A function between two ends, with no other constraint.
  WindowProblem(std::unique_ptr<const Function<Real>> objective, const Real& from, const Real& to);

  const Function<Real>& objective() const { return *objective_; }
  /// The indices of the constraints that the box does not stand for, and that can fail.
  const std::vector<int>& curved() const { return curved_; }
  /// One of those.
  ConstraintFunction<Real>& constraint(int index) { return *constraints_[index]; }

  /// Whether the curved constraints look strictly satisfied.
  bool looks_feasible(const Real& x);
  /// Exact, and for all constraints.
  bool is_feasible(const Rational& x) const;

  const Real& from() const { return from_; }
  const Real& to() const { return to_; }
  const Real& edge(int direction) const { return direction < 0 ? from_ : to_; }
  /// The end of the box in this direction, if the window ends there.
  const Box::End* box_end(int direction) const { return box_ends_[direction > 0 ? 1 : 0]; }

 private:
  const Problem* exact_ = nullptr;
  std::unique_ptr<const Function<Real>> objective_;
  /// Null for those that are not curved.
  std::vector<std::unique_ptr<ConstraintFunction<Real>>> constraints_;
  std::vector<int> curved_;
  Real from_;
  Real to_;
  std::array<const Box::End*, 2> box_ends_;
};

}  // namespace atomopt
