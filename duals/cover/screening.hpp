// What the constraints say about a cell.
#pragma once

#include "duals/cover/cell_queue.hpp"
#include "duals/cover/reduced_dual.hpp"

namespace atomopt {

template <class Real>
class Screening {
 public:
  /// Looks for a constraint that excludes the cell, and makes it forget those that hold on all of it.
  Screening(WindowProblem<Real>& problem, Cell<Real>& cell, const Span<Real>& span)
      : problem_(problem), cell_(cell), span_(span) {
    std::erase_if(cell.doubtful, [&](int index) {
      if (exclusion) return false;
      if (problem.constraint(index).size() == 1) return screen_scalar(index);
      screen_matrix(index);
      return false;
    });
  }

  /// The piece that shows the cell infeasible.
  std::optional<TaylorPiece> exclusion;
  bool center_feasible = true;
  /// Whether a constraint may yet exclude a part of the cell.
  bool may_exclude = false;
  /// Whether this precision cannot tell where a constraint holds.
  bool blind = false;

 private:
  /// Before this many halvings, a matrix that holds at the center is not worth an eigendecomposition. After them its
  /// margin shows whether it is singular along the whole cell.
  static constexpr int halvings_before_margins = 8;
  /// A model is informative if it is this many times its noise.
  static constexpr int clear_of_noise = 4;
  /// A root is simple if the linear term is this many times the rest.
  static constexpr int simple_root_ratio = 8;

  /// Returns whether the constraint holds on the whole cell.
  bool screen_scalar(int index) {
    const bool equality = problem_.constraint(index).relation() == Relation::zero;
    const TaylorModel<Real> model = problem_.constraint(index).enclose(span_);
    const bool positive = model.terms[0] > 0;
    const bool one_sign = positive ? model.lower(span_) > 0 : model.upper(span_) < 0;
    if (one_sign && positive && !equality) return true;
    if (one_sign) {
      const RoundedMultiplier<Real> sign{positive ? -1.0 : 1.0, {1}, {}};
      exclude_by(index, sign, sign.applied_to(model, span_));
    }
    const bool is_noise = !(model.size_from(0) > clear_of_noise * model.noise);
    // A simple root of an equality is a job for exact signs.
    const bool is_isolated_root = equality && abs(model.terms[1]) > simple_root_ratio * model.size_from(2);
    center_feasible &= positive && !equality;
    blind |= (is_noise || is_isolated_root) && isfinite(model.noise);
    may_exclude |= !is_noise && !is_isolated_root;
    return false;
  }

  void screen_matrix(int index) {
    ConstraintFunction<Real>& constraint = problem_.constraint(index);
    if (cell_.halvings < halvings_before_margins && constraint.holds(span_.center)) return;
    const Margin<Real>& margin = constraint.margin(span_.center);
    center_feasible &= margin.value > margin.noise;
    blind |= abs(margin.value) <= margin.noise;
    if (!(margin.value < -margin.noise)) return;
    may_exclude = true;
    // A fixed vector is cheaper to check than one that turns with x.
    try_to_exclude(index, {1, margin.direction.vector, {}});
    if (!exclusion) try_to_exclude(index, margin.direction);
  }

  void try_to_exclude(int index, const RoundedMultiplier<Real>& multiplier) {
    exclude_by(index, multiplier, problem_.constraint(index).enclose(multiplier, span_));
  }

  void exclude_by(int index, const RoundedMultiplier<Real>& multiplier, const TaylorModel<Real>& term) {
    if (!(term.upper(span_) < 0)) return;
    exclusion = make_piece(cell_.from, cell_.to, index, multiplier);
    exclusion->excludes = true;
  }

  WindowProblem<Real>& problem_;
  const Cell<Real>& cell_;
  const Span<Real>& span_;
};

}  // namespace atomopt
