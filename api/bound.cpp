// Adds redundant constraints in order of cost, and pairs each bound with the best point found.
#include <fmt/format.h>

#include <algorithm>

#include "api/bound_result.hpp"
#include "atomic/local_search.hpp"
#include "model/arithmetic.hpp"
#include "model/random.hpp"
#include "moments/lifting.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

constexpr int extra_orders = 3;
/// Parity constraints to add in one round, where not all of them fit.
constexpr int parities_a_round = 700;

Plan extended(Plan plan, const Consequences& more) {
  plan.consequences.insert(plan.consequences.end(), more.begin(), more.end());
  return plan;
}

class BoundSearch {
 public:
  BoundSearch(const MultivariateProblem& problem, const BoundOptions& options)
      : problem_(problem),
        options_(options),
        watch_(options.control),
        variables_(variable_count(problem)),
        least_order_(std::max(1, half_degree(highest_degree(problem)))),
        sign_(problem.sense() == Sense::maximize ? -1 : 1),
        own_(own_constraints(problem)) {
    if (options.max_multipliers < 1 || options.max_multipliers > 10'000)
      throw InputError("the size budget must be from 1 to the limit of 10,000");
    if (options.order.value_or(least_order_) < least_order_)
      throw InputError(fmt::format("the order must be at least {} for this degree", least_order_));
    if (options.redundant == Redundant::none && least_order_ > 1) {
      throw InputError("without lifting a problem must be quadratic; use --redundant lift or auto");
    }
  }

  BoundResult run() {
    try {
      climb();
      if (options_.find_point && !point_ && best_.status != BoundStatus::infeasible) seek_point({});
    } catch (const Stopped& stopped) {
      stop(stopped.reason, stopped.message);
    }
    result_.status = best_.status;
    result_.exact = gap_is_closed();
    if (is_finished()) stop(StopReason::none, "");
    if (result_.status == BoundStatus::undecided && result_.reason.empty())
      stop(StopReason::stalled, "the semidefinite solver stalled");
    if (point_ && best_.status != BoundStatus::infeasible) {
      result_.point = point_->x;
      result_.value = sign_ * point_->value;
      if (lower()) result_.gap = std::max(0.0, point_->value - *lower());
    }
    fill_bound_result(problem_, std::move(best_), result_);
    return std::move(result_);
  }

 private:
  void stop(StopReason reason, std::string message) {
    result_.stop_reason = reason;
    result_.reason = std::move(message);
  }

  std::optional<double> lower() const {
    return best_.proof.lower ? std::optional(to_double(*best_.proof.lower)) : std::nullopt;
  }
  bool gap_is_closed() const {
    return lower() && point_ && point_->value - *lower() <= 1e-6 * std::max(1.0, std::abs(point_->value));
  }
  bool is_finished() const { return best_.status == BoundStatus::infeasible || (gap_is_closed() && best_.proven); }

  void climb() {
    const Redundant mode = options_.redundant;
    const int top = std::min(
        options_.order.value_or(mode == Redundant::lift ? std::max(least_order_, 2) : least_order_ + extra_orders),
        1000);
    if (least_order_ == 1) {
      // Leaving constraints out only weakens a bound.
      if (count(own_) > options_.max_multipliers) note_budget("plain");
      own_.resize(std::min(count(own_), options_.max_multipliers));
      Plan plan{1, own_};
      if (mode != Redundant::products || !add_products(plan)) attempt("plain", plan);
      if (mode == Redundant::automatic) {
        add_structure(plan);
        add_products(plan);
      }
      if (mode == Redundant::automatic || mode == Redundant::products)
        add("high products", plan, high_products(problem_, 2, room(plan)));
      if (mode == Redundant::none || mode == Redundant::products) return;
    }
    const int first = mode == Redundant::lift ? top : std::max(least_order_, 2);
    for (int order = first; order > 1 && order <= (mode == Redundant::products ? least_order_ : top) && !is_finished();
         ++order) {
      if (!lift(order, mode != Redundant::lift)) return;
    }
    if (result_.reason.empty() && mode == Redundant::automatic)
      stop(StopReason::size_limit, fmt::format("order {} was the last to try", top));
  }

  int room(const Plan& plan) const {
    return static_cast<int>(std::max(-1.0, options_.max_multipliers - multiplier_count(problem_, plan)));
  }

  void note_budget(std::string_view step) {
    stop(StopReason::size_limit,
         fmt::format("the step '{}' is past the size budget of {} multipliers and 2,000 lifted variables", step,
                     options_.max_multipliers));
  }

  /// Extends the plan and solves it, unless the family is empty or too large.
  bool add(const std::string& name, Plan& plan, const std::optional<Consequences>& family) {
    if (!family) note_budget(name);
    if (!family || family->empty()) return false;
    plan = extended(std::move(plan), *family);
    attempt(name, plan);
    return true;
  }

  void add_structure(Plan& plan) {
    if (is_finished()) return;
    Consequences columns = column_constraints(problem_);
    if (count(columns) <= room(plan)) add("columns", plan, columns);
    for (int round = 0; round < 3 && !is_finished() && room(plan) > 0; ++round) {
      const int most = std::min(room(plan), parities_a_round);
      const Consequences parities = parity_constraints(problem_, moments_, most);
      add("parity", plan, parities);
      if (count(parities) < most) break;
    }
  }

  bool add_products(Plan& plan) {
    if (is_finished()) return false;
    std::optional<Consequences> family = equality_multiples(problem_, 2, room(plan));
    const std::optional<Consequences> pairs =
        family ? pair_products(problem_, 2, room(plan) - count(*family)) : std::nullopt;
    if (!pairs) note_budget("products");
    if (pairs) family->insert(family->end(), pairs->begin(), pairs->end());
    return add("products", plan, family);
  }

  bool lift(int order, bool with_products) {
    const std::string name = fmt::format("lift {}", order);
    Plan plan{order, own_};
    const std::optional<Consequences> multiples =
        room(plan) < 0 ? std::nullopt : equality_multiples(problem_, 2 * order, room(plan));
    if (!multiples) {
      note_budget(name);
      return false;
    }
    plan = extended(std::move(plan), *multiples);
    if (with_products) {
      if (const Consequences columns = column_constraints(problem_); count(columns) <= room(plan))
        plan = extended(std::move(plan), columns);
      const Consequences pairs = pair_products(problem_, 2 * order, room(plan)).value_or(Consequences());
      plan = extended(std::move(plan), pairs);
    }
    attempt(name, plan);
    return true;
  }

  void attempt(const std::string& name, const Plan& plan) {
    if (is_finished()) return;
    if (room(plan) < 0) return note_budget(name);
    LagrangianBound found = lagrangian_bound(problem_, plan, watch_);
    BoundResult::Step& step = result_.steps.emplace_back();
    step.name = name;
    step.redundant = static_cast<int>(multiplier_count(problem_, plan) - multiplier_count(problem_, {1, own_}));
    step.dependent = found.dependent;
    if (found.proof.lower) step.bound = sign_ * to_double(*found.proof.lower);
    if (step.bound && lower()) step.gain = std::max(0.0, sign_ * *step.bound - *lower());
    if (!found.moments.empty()) moments_ = found.moments;
    if (is_better(found)) best_ = std::move(found);
    if (!options_.find_point || !step.bound) return;
    seek_point(moments_);
    if (!gap_is_closed() && monomial_count(variables_, plan.order) <= 40) seek_point(perturbed_moments(plan));
  }

  /// An estimate replaces a proven bound only if it is clearly higher, and the other way round.
  bool is_better(const LagrangianBound& found) const {
    if (found.status == BoundStatus::infeasible || best_.status == BoundStatus::undecided) return true;
    if (!found.proof.lower || !lower()) return found.proof.lower.has_value();
    const double allowance =
        1e-5 * std::max(1.0, std::abs(*lower())) * (static_cast<int>(found.proven) - static_cast<int>(best_.proven));
    return to_double(*found.proof.lower) + allowance > *lower();
  }

  /// With several minimizers the moments are those of a mixture. A small random tilt leaves one.
  Rows perturbed_moments(const Plan& plan) {
    const double size = 1e-3 * (1 + std::abs(lower().value_or(0))) / std::max(variables_, 1);
    MultivariatePolynomial tilted = problem_.minimand();
    for (int i = 0; i < variables_; ++i) {
      tilted.add_term({i}, exact(size * random_.next()));
      tilted.add_term({i, i}, exact(size * (1 + random_.next())));
    }
    return Lagrangian(problem_, tilted, plan).solve(false, watch_).moments;
  }

  /// Starts at the mean, then at random points with the moments' covariance.
  void seek_point(const Rows& moments) {
    watch_.enter("looking for a feasible point");
    if (!search_) search_.emplace(problem_);
    Eigen::VectorXd mean = Eigen::VectorXd::Zero(variables_);
    Eigen::MatrixXd spread =
        Eigen::MatrixXd::Identity(variables_ <= 2000 ? variables_ : 0, variables_ <= 2000 ? variables_ : 0);
    if (!moments.empty() && variables_ > 0) {
      const Eigen::MatrixXd all = to_matrix(moments);
      mean = all.col(0).tail(variables_);
      const Spectrum covariance = spectrum(all.bottomRightCorner(variables_, variables_) - mean * mean.transpose());
      spread = covariance.vectors * covariance.values.cwiseMax(1e-6).cwiseSqrt().asDiagonal();
    }
    const int starts =
        std::clamp(6000 / (search_->size() + 1), 1, 24) * (options_.redundant == Redundant::automatic ? 2 : 1);
    for (int start = mean.norm() > 1e-3 * spread.norm() ? 0 : 1; start <= starts && !gap_is_closed(); ++start) {
      const Eigen::VectorXd draw =
          Eigen::VectorXd::NullaryExpr(variables_, [&] { return random_.next() + random_.next() + random_.next(); });
      const Eigen::VectorXd x =
          mean + (start == 0 ? 0 : 1) * (spread.size() > 0 ? Eigen::VectorXd(spread * draw) : draw);
      std::optional<LocalSearch::Point> found = search_->polish({x.begin(), x.end()}, watch_);
      if (found && (!point_ || found->value < point_->value)) point_ = std::move(found);
    }
  }

  const MultivariateProblem& problem_;
  const BoundOptions& options_;
  Watch watch_;
  int variables_;
  int least_order_;
  int sign_;
  Consequences own_;
  Random random_;
  LagrangianBound best_;
  Rows moments_;
  std::optional<LocalSearch> search_;
  std::optional<LocalSearch::Point> point_;
  BoundResult result_;
};

}  // namespace

BoundResult bound(const MultivariateProblem& problem, const BoundOptions& options) {
  const StandardArithmetic arithmetic;
  return BoundSearch(problem, options).run();
}

}  // namespace atomopt
