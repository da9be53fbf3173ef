// Keeps the best bound of the steps, and pairs it with the best points found.
#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>

#include "api/bound_ladder.hpp"
#include "atomic/minimizer_set.hpp"
#include "atomic/moment_atoms.hpp"
#include "model/support/arithmetic.hpp"
#include "moments/lifting.hpp"

namespace atomopt {
namespace {

/// With the gap closed, the search for more minimizers ends after this many starts in a row that find none.
constexpr int fruitless_starts = 12;

class BoundSearch final : public PlanJudge {
 public:
  BoundSearch(const MultivariateProblem& problem, const BoundOptions& options)
      : problem_(problem),
        options_(options),
        watch_(options.control),
        frames_(problem),
        points_(problem, frames_),
        sign_(problem.sense() == Sense::maximize ? -1 : 1) {
    for (const MultivariateConstraint& constraint : problem.constraints())
      own_multipliers_ += constraint.matrix.size() * (constraint.matrix.size() + 1) / 2;
  }

  BoundResult run() {
    try {
      if (options_.redundant == Redundant::automatic) termwise_ = termwise_bound(problem_, frames_, watch_);
      announce();
      const int top = climb_ladder(problem_, frames_, options_, *this, watch_);
      if (options_.find_point && points_.members().empty() && best_.status != BoundStatus::infeasible) seek_points({});
      if (options_.redundant == Redundant::automatic)
        note(StopReason::size_limit, problem_.constraints().empty()
                                         ? "without constraints, no higher order can do better"
                                         : fmt::format("order {} was the last to try", top));
      if (!result_.skipped.empty()) note(StopReason::size_limit, skipped_steps());
    } catch (const Stopped& stopped) {
      note(stopped.reason, stopped.message);
    }
    return result();
  }

  const LagrangianBound& attempt(const std::string& name, const Plan& plan) override {
    last_ = lagrangian_bound(problem_, frames_, plan, watch_);
    result_.steps.push_back(step_for(name, last_));
    result_.steps.back().redundant = std::max(0, static_cast<int>(plan.multipliers()) - own_multipliers_);
    if (is_better(last_)) best_ = last_;
    announce();
    if (options_.find_point && last_.proof.lower) {
      seek_points(last_.moments);
      if (!gap_is_closed(best_) && monomial_count(frames_.variables(), plan.order) <= 40 && plan.multipliers() <= 500)
        seek_points(perturbed_moments(plan));
      announce();
    }
    return last_;
  }

  void skip(const std::string& name) override {
    if (std::ranges::count(result_.skipped, name) == 0) result_.skipped.push_back(name);
  }

  bool is_finished() const override { return settles(best_); }
  double gap() const override { return gap_from(best_); }

 private:
  static std::optional<double> lower(const LagrangianBound& found) {
    return found.proof.lower ? std::optional(to_double(*found.proof.lower)) : std::nullopt;
  }
  double gap_from(const LagrangianBound& found) const {
    return points_.members().empty() ? HUGE_VAL : points_.best().value - lower(found).value_or(-HUGE_VAL);
  }
  bool gap_is_closed(const LagrangianBound& found) const {
    return !points_.members().empty() && gap_from(found) <= 1e-6 * std::max(1.0, std::abs(points_.best().value));
  }
  bool settles(const LagrangianBound& found) const {
    return found.status == BoundStatus::infeasible || (gap_is_closed(found) && found.proven);
  }

  void note(StopReason reason, std::string message) {
    result_.stop_reason = reason;
    result_.reason = std::move(message);
  }

  std::string skipped_steps() const {
    const bool one = result_.skipped.size() == 1;
    return fmt::format("the step{} '{}' {} past the size budget of {} unknowns and 2,000 lifted variables",
                       one ? "" : "s", fmt::join(result_.skipped, "', '"), one ? "is" : "are",
                       options_.max_multipliers);
  }

  BoundResult::Step step_for(const std::string& name, const LagrangianBound& found) const {
    BoundResult::Step step{name, 0, found.dependent, {}, {}};
    const std::optional<double> bound = lower(found);
    const std::optional<double> before = lower(best_);
    if (bound) step.bound = sign_ * *bound;
    if (bound && before) step.gain = std::max(0.0, *bound - *before);
    return step;
  }

  /// An estimate replaces a proven bound only if it is clearly higher, and the other way round.
  bool is_better(const LagrangianBound& found) const {
    if (found.status == BoundStatus::infeasible || best_.status == BoundStatus::undecided) return true;
    const std::optional<double> bound = lower(found);
    const std::optional<double> before = lower(best_);
    if (!bound || !before) return bound.has_value();
    return *bound + 1e-5 * std::max(1.0, std::abs(*before)) *
                        (static_cast<int>(found.proven) - static_cast<int>(best_.proven)) >
           *before;
  }

  BoundResult result() const {
    BoundResult result = result_;
    const bool is_termwise = termwise_.proven && best_.status != BoundStatus::infeasible &&
                             (!best_.proven || lower(termwise_) > lower(best_)) && !settles(best_);
    const LagrangianBound& found = is_termwise ? termwise_ : best_;
    if (is_termwise) result.steps.push_back(step_for("box", found));
    result.status = is_interruption(result.stop_reason) && found.status != BoundStatus::infeasible
                        ? BoundStatus::undecided
                        : found.status;
    result.exact = gap_is_closed(found);
    if (settles(found) && result.status != BoundStatus::undecided) {
      result.stop_reason = StopReason::none;
      result.reason.clear();
    } else if (result.status == BoundStatus::undecided && result.skipped.empty() &&
               !is_interruption(result.stop_reason)) {
      result.stop_reason = StopReason::stalled;
      result.reason = "the semidefinite solver stalled";
    }
    if (!points_.members().empty() && found.status != BoundStatus::infeasible) {
      for (const MinimizerSet::Member& member : points_.members()) result.points.push_back(member.x);
      result.point = points_.best().x;
      // A point that is feasible only to rounding may pass a proven bound by as much.
      result.value =
          sign_ * std::max(points_.best().value, found.proven ? lower(found).value_or(-HUGE_VAL) : -HUGE_VAL);
      if (found.proof.lower) result.gap = std::max(0.0, gap_from(found));
    }
    fill_bound_result(problem_, found, result);
    return result;
  }

  void announce() {
    if (const std::optional<double> bound = lower(best_); bound && best_.proven) points_.drop_below(*bound);
    if (!options_.interim || is_finished()) return;
    BoundResult so_far = result();
    so_far.status = BoundStatus::undecided;
    options_.interim(so_far);
  }

  /// With several minimizers the moments are those of a mixture. A small random tilt leaves one.
  MomentMatrix perturbed_moments(const Plan& plan) {
    const double size = 1e-3 * (1 + std::abs(lower(best_).value_or(0))) / std::max(frames_.variables(), 1);
    MultivariatePolynomial tilted = problem_.minimand();
    for (int i = 0; i < frames_.variables(); ++i) {
      const MultivariatePolynomial u =
          (MultivariatePolynomial::variable(i) - frames_.x_at(i, 0)) * power_of_two(-frames_.size_of(Monomial{i}));
      tilted += (u * (size * (1 + random_.next())) + size * random_.next()) * u;
    }
    return Lagrangian(problem_, frames_, tilted, plan).solve(false, watch_).moments;
  }

  /// Starts at the atoms of the moments. Unless they are those of one point, it goes on with random starts.
  void seek_points(const MomentMatrix& moments) {
    watch_.enter("looking for a feasible point");
    if (!moments.empty()) {
      const MomentAtoms atoms = atoms_of(moments, frames_.variables(), random_, watch_);
      // The mean of a mixture is only a guess, and at the center of a symmetry it is a stationary point.
      const bool is_mean = !atoms.is_flat && atoms.weights.size() == 1;
      for (int k = 0; k < atoms.weights.size() && !(is_mean && atoms.positions.norm() < 1e-3); ++k)
        points_.descend_from(atoms.positions.col(k), is_mean ? 0 : atoms.weights(k), watch_);
    }
    const MomentCloud cloud(moments, frames_.variables());
    if (cloud.is_point() && gap_is_closed(best_)) return;
    const int starts =
        std::clamp(6000 / (points_.search().size() + 1), 1, 24) * (options_.redundant == Redundant::automatic ? 2 : 1);
    for (int start = 0, fruitless = 0; start < starts || (gap_is_closed(best_) && start < 8 * starts); ++start) {
      // The more minimizers there are, the more starts it takes to meet the last one.
      if (gap_is_closed(best_) && (points_.is_full() || fruitless >= fruitless_starts + 4 * count(points_.members())))
        return;
      fruitless = points_.descend_from(cloud.draw(random_), 0, watch_) ? 0 : fruitless + 1;
    }
  }

  const MultivariateProblem& problem_;
  const BoundOptions& options_;
  Watch watch_;
  VariableFrames frames_;
  MinimizerSet points_;
  int sign_;
  int own_multipliers_ = 0;
  Random random_;
  LagrangianBound termwise_;
  LagrangianBound best_;
  LagrangianBound last_;
  /// The steps and the reason so far.
  BoundResult result_;
};

}  // namespace

BoundResult bound(const MultivariateProblem& problem, const BoundOptions& options) {
  const StandardArithmetic arithmetic;
  const int least = least_order(problem);
  if (options.max_multipliers < 1 || options.max_multipliers > 10'000)
    throw InputError("the size budget must be from 1 to the limit of 10,000");
  if (options.order.value_or(least) < least)
    throw InputError(fmt::format("the order must be at least {} for this degree", least));
  if (options.redundant == Redundant::none && least > 1)
    throw InputError("without lifting a problem must be quadratic; use --redundant lift or auto");
  return BoundSearch(problem, options).run();
}

}  // namespace atomopt
