// Where a sweep gets its candidates: atoms, then a descent from each, then the reduced dual there.
#pragma once

#include "duals/cover/cell_queue.hpp"
#include "duals/cover/reduced_dual.hpp"
#include "duals/cover/sweep.hpp"

namespace atomopt {

/// The paper's loop of primal and dual, inside a sweep. An atom is only near a minimizer, so a descent finishes it, and
/// the dual there closes a piece and lowers the ceiling. A sweep calls `start` once, and `search` for each open cell.
template <class Real>
class Seeding {
 public:
  Seeding(const SweepTask& task, WindowProblem<Real>& problem, ReducedDual<Real>& dual, CellQueue<Real>& queue,
          Findings& findings)
      : task_(task), problem_(problem), dual_(dual), queue_(queue), findings_(findings) {}

  /// The first candidates.
  void start(const std::vector<Region>& regions) {
    if constexpr (std::same_as<Real, double>) {
      // Samples of the whole window cost the square of the degree, and a grid has already found the best one.
      const double width = problem_.to() - problem_.from();
      const std::optional<double> hint =
          findings_.best_point ? std::optional(to_double(*findings_.best_point)) : std::nullopt;
      const double reach = width / (2 * problem_.objective().cost());
      const double from = hint ? std::max(*hint - reach, problem_.from()) : problem_.from();
      const double to = hint ? std::min(*hint + reach, problem_.to()) : problem_.to();
      settle_atoms(task_.primal.atoms(problem_, from, to, hint), width);
    } else {
      const Region& lowest =
          *std::ranges::min_element(regions, [](const Region& a, const Region& b) { return a.floor < b.floor; });
      const Real from = to_real<Real>(lowest.from);
      const Real width = to_real<Real>(lowest.to) - from;
      std::vector<Real> atoms;
      for (const double share : task_.primal.rescaled_atoms(task_.problem, lowest.from, lowest.to))
        atoms.push_back(from + width * share);
      settle_atoms(atoms, width);
    }
  }

  /// Looks for a minimizer in a cell that stays open. True if that settled or improved something.
  bool search(Cell<Real>& cell, const Span<Real>& span, const TaylorModel<Real>& objective, bool center_feasible) {
    const Real width = cell.to - cell.from;
    const Real& at_center = objective.terms[0];
    const Real ceiling = dual_.ceiling();
    const bool center_is_better = center_feasible && at_center + 4 * objective.noise < ceiling;
    bool settled = false;
    if (center_is_better) {
      if constexpr (std::same_as<Real, double>) {
        settled = settle_atoms(task_.primal.atoms(problem_, cell.from, cell.to, span.center), width);
      }
      if (!(dual_.ceiling() <= at_center)) settled |= settle(span.center, width / 4, width);
      dual_.offer(to_rational(span.center),
                  at_center + 2 * objective.noise + 4 * unit_roundoff<Real>() * abs(at_center));
    } else if (const std::optional<Real> start = tying_start(cell, span, objective, center_feasible)) {
      settled = settle(*start, width / 2, width);
    } else {
      return false;
    }
    cell.wait = settled ? 0 : levels_between_tries;
    return settled || dual_.ceiling() < ceiling;
  }

 private:
  using Kind = typename StationaryPoint<Real>::Kind;

  /// A descent that failed would fail again from nearly the same place, so the cell first shrinks eightfold.
  static constexpr int levels_between_tries = 3;
  /// In unit roundoffs of the radius: how near 0 Newton's method ends if the point is 0.
  static constexpr int zero_blur = 1024;

  /// The first stride and the first piece are sized by the distance at which the objective can turn.
  bool settle_atoms(const std::vector<Real>& atoms, const Real& width) {
    const int turns = problem_.objective().cost();
    bool settled = false;
    for (const Real& atom : atoms) {
      const Real x = std::clamp(atom, problem_.from(), problem_.to());
      if (queue_.is_settled(x) || !problem_.looks_feasible(x) || problem_.objective().jet(x).value > dual_.ceiling())
        continue;
      settled |= settle(x, width / (2 * turns), width / std::max(2, turns / 2));
    }
    return settled;
  }

  /// Descends from a feasible point, and makes a piece around the stationary point that it reaches.
  bool settle(const Real& start, const Real& stride, const Real& radius) {
    std::optional<StationaryPoint<Real>> point = descend(problem_, start, stride);
    if (!point || queue_.is_settled(point->position)) return false;
    // Relative accuracy at 0 takes exactly 0.
    if (abs(point->position) < zero_blur * unit_roundoff<Real>() * radius && is_at_zero(*point)) point->position = 0;
    const std::optional<DualInterval<Real>> interval = dual_.judge(*point, radius);
    if (!interval) return false;
    queue_.settle(interval->from, interval->to);
    if (interval->closed) return true;
    queue_.leave_open(interval->from, interval->to, interval->floor);
    // No number of digits shows that a boundary is exactly at 0.
    const bool needs_exact_signs = point->kind == Kind::boundary && point->position == 0 && task_.origin == 0;
    if (!needs_exact_signs) findings_.needs_digits = true;
    return true;
  }

  bool is_at_zero(const StationaryPoint<Real>& point) {
    if (problem_.from() > 0 || problem_.to() < 0) return false;
    if (point.kind == Kind::critical) return problem_.objective().exact_slope_sign(0) == 0;
    return point.kind == Kind::boundary && problem_.constraint(point.constraint).is_active_at(0);
  }

  /// A feasible point of a cell in which the objective has a simple shape and comes down to the ceiling.
  std::optional<Real> tying_start(const Cell<Real>& cell, const Span<Real>& span, const TaylorModel<Real>& objective,
                                  bool center_feasible) {
    // Only a guess, which the dual then tests. The factors allow for what differentiating adds to higher terms.
    const bool monotone = abs(objective.terms[1]) > 3 * objective.size_from(2);
    const bool convex = objective.terms[2] > 4 * objective.size_from(3);
    if (!monotone && !convex) return std::nullopt;
    if (center_feasible) return span.center;
    const Real& uphill = objective.terms[1] > 0 ? cell.to : cell.from;
    return monotone && !queue_.is_settled(uphill) && problem_.looks_feasible(uphill) ? std::optional(uphill)
                                                                                     : std::nullopt;
  }

  const SweepTask& task_;
  WindowProblem<Real>& problem_;
  ReducedDual<Real>& dual_;
  CellQueue<Real>& queue_;
  Findings& findings_;
};

}  // namespace atomopt
