// Judges a candidate minimizer from anywhere.
#include "api/certify.hpp"

#include <algorithm>

#include "api/solve.hpp"
#include "duals/cover/feasible_point.hpp"
#include "duals/cover/sign_chart.hpp"
#include "duals/dual_ladder.hpp"
#include "model/arithmetic.hpp"
#include "model/frame.hpp"

namespace atomopt {
namespace {

class Certifier {
 public:
  Certifier(const Problem& problem, const Rational& candidate, const CertifyOptions& options, Watch& watch)
      : problem_(problem),
        candidate_(candidate),
        tolerance_(options.tolerance),
        watch_(watch),
        sign_(problem.sense() == Sense::maximize ? -1 : 1) {
    result_.within = options.within.value_or(std::max(abs(candidate) / 10000, Rational(1, 1000000000)));
    if (options.duals) result_.duals.emplace();
    if (result_.within < 0) throw InputError("the distance to look within must not be negative");
  }

  Certification run() {
    try {
      result_.verdict = judge();
      if (result_.duals && result_.verdict != Verdict::undecided) solve_duals();
    } catch (const Stopped& stopped) {
      result_.solution.stop_reason = stopped.reason;
      result_.solution.reason = stopped.message;
    }
    return std::move(result_);
  }

 private:
  /// Tighter than the tolerance, so that two enclosures can show that their values agree to it.
  Solution solve_tightly(const Problem& problem) { return solve(problem, {tolerance_ / 100}, watch_); }

  /// A bound of the minimand.
  Rational bound(const Solution& solution, bool upper) const {
    return sign_ * (upper == (sign_ > 0) ? solution.rational_upper : solution.rational_lower).value();
  }

  Rational nearest(const std::vector<Rational>& points) const {
    return *std::ranges::min_element(points, {}, [&](const Rational& point) { return abs(point - candidate_); });
  }

  Verdict judge() {
    const Solution& global = result_.solution = solve_tightly(problem_);
    if (global.status == Status::undecided) return Verdict::undecided;
    if (global.status == Status::infeasible) return Verdict::infeasible;
    const bool bounded = global.status == Status::optimal;
    if (bounded) result_.gap = problem_.minimand()(candidate_) - bound(global, false);

    Problem restricted = problem_;
    restricted.subject_to(Polynomial::variable() >= candidate_ - result_.within)
        .subject_to(Polynomial::variable() <= candidate_ + result_.within);
    const Solution near = solve_tightly(restricted);
    if (near.status == Status::undecided) throw Stopped{near.stop_reason, near.reason};
    if (near.status == Status::optimal) result_.refined_point = nearest(near.rational_points);
    const bool is_global = bounded && near.status == Status::optimal && is_optimal_to_tolerance(near, global);
    result_.minimizer_nearby = is_global && has_listed_minimizer(near, global);
    if (result_.minimizer_nearby) return Verdict::global;

    find_better_point(near, global);
    if (near.status == Status::infeasible) return Verdict::infeasible;
    result_.minimizer_nearby = find_local_minimizer();
    if (!is_global) return result_.minimizer_nearby ? Verdict::local : Verdict::not_minimum;
    result_.minimum_on.reset();
    return Verdict::global;
  }

  void solve_duals() {
    DualLadder ladder(problem_, watch_);
    const Solution& global = result_.solution;
    // Without an optimum no higher order has anything to reach.
    int order = std::min(least_order(problem_), ladder.last_order());
    while (global.status == Status::optimal && order < ladder.last_order() &&
           !ladder.reaches(order, candidate_, bound(global, true)))
      ++order;
    result_.duals = ladder.up_to(order, candidate_);
  }

  bool is_optimal_to_tolerance(const Solution& near, const Solution& global) const {
    // An infimum of 0 that is not attained leaves no room for a feasible point to be optimal.
    const bool reached = near.attained || bound(near, true) != 0;
    return reached && bound(near, true) - bound(global, false) <= tolerance_ * abs(bound(global, false));
  }

  /// Whether one of solve's points is surely near, and feasible.
  bool has_listed_minimizer(const Solution& near, const Solution& global) const {
    if (problem_.objective().degree() < 1) return true;
    const Rational point = nearest(global.rational_points);
    return near.attained && abs(point - candidate_) + abs(point) / 10'000'000'000L <= result_.within;
  }

  /// It beats the candidate, and every feasible point near it, as far as any point can.
  void find_better_point(const Solution& near, const Solution& global) {
    std::optional<Rational> level;
    const auto must_beat = [&](const Rational& value) {
      if (global.status == Status::unbounded || value > bound(global, true))
        level = std::min(level.value_or(value), value);
    };
    must_beat(problem_.minimand()(candidate_));
    if (near.status == Status::optimal) must_beat(bound(near, false));
    if (global.status == Status::unbounded) return find_far_point(global, level.value());
    // With nothing feasible nearby, any feasible point is better.
    if (!level && near.status == Status::optimal) return;
    result_.better_point = feasible_decimal_near(problem_, nearest(global.rational_points), level, 12, watch_);
  }

  void find_far_point(const Solution& unbounded, const Rational& level) {
    const int direction = std::get<UnivariateProof>(unbounded.proof.content().proof).unbounded_direction;
    for (long exponent = 0; !result_.better_point; exponent += exponent / 4 + 1) {
      watch_.poll();
      const Rational point = round_to_digits(direction * power_of_two(exponent), 6, Rounding::nearest);
      if (problem_.minimand()(point) < level && is_feasible(problem_, point)) result_.better_point = point;
    }
  }

  /// A zero reduced gap cannot tell a minimizer from an inflection, so this takes the exact signs of the slope.
  bool find_local_minimizer() {
    watch_.enter("looking for a local minimizer");
    SignChecker signs(problem_, watch_);
    const std::vector<Condition> conditions = conditions_of(problem_, signs);
    const Rational reach = 2 * result_.within + (abs(candidate_) + 1) / problem_.objective().degree();
    const Frame frame = Frame::around(candidate_ - reach, candidate_ + reach);
    SignChart chart(conditions, slope_of(problem_), frame.from(), frame.to(), watch_);
    std::optional<Rational> closest;
    for (int k = 0; k < count(chart.points); ++k) {
      RealRoot& root = chart.points[k].root;
      if (chart.points[k].violated || !chart.is_local_minimizer(k) || root.compare(candidate_ - result_.within) < 0 ||
          root.compare(candidate_ + result_.within) > 0) {
        continue;
      }
      const Rational position = chart.position(k, watch_);
      if (closest && abs(position - candidate_) >= abs(*closest - candidate_)) continue;
      result_.refined_point = closest = position;
      // Up to the neighbouring points the objective falls toward the root, or the constraints fail.
      const Rational from = k > 0 ? chart.position(k - 1, watch_) : chart.from;
      const Rational to = k + 1 < count(chart.points) ? chart.position(k + 1, watch_) : chart.to;
      result_.minimum_on = {(3 * from + position) / 4, (3 * to + position) / 4};
    }
    return closest.has_value();
  }

  const Problem& problem_;
  const Rational& candidate_;
  const Rational& tolerance_;
  Watch& watch_;
  int sign_;
  Certification result_;
};

}  // namespace

Certification certify(const Problem& problem, const Rational& candidate, const CertifyOptions& options, Watch& watch) {
  return Certifier(problem, candidate, options, watch).run();
}

Certification certify(const Problem& problem, const Rational& candidate, const CertifyOptions& options) {
  const StandardArithmetic arithmetic;
  require_tolerance(options.tolerance);
  Watch watch(options.control);
  return certify(problem, candidate, options, watch);
}

}  // namespace atomopt
