// Judges a candidate minimizer from anywhere.

#include <algorithm>

#include "api/certified_problem.hpp"
#include "api/solution.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {
namespace {

template <class AnyProblem>
class Certifier {
 public:
  Certifier(const AnyProblem& problem, const Rational& candidate, const CertifyOptions& options, Watch& watch)
      : problem_(problem),
        candidate_(candidate),
        tolerance_(options.tolerance),
        interim_(options.interim),
        watch_(watch),
        sign_(problem.sense() == Sense::maximize ? -1 : 1) {
    result_.within = options.within.value_or(std::max(abs(candidate) / 10000, Rational(1, 1000000000)));
    if (options.duals) result_.duals.emplace();
    if (result_.within < 0) throw InputError("the distance to look within must not be negative");
  }

  Certification run() {
    try {
      const Watch::Scope scope(watch_);
      subject_ = CertifiedProblem::of(problem_, watch_);
      result_.verdict = judge();
      const Solution& global = result_.solution;
      if (result_.duals && result_.verdict != Verdict::undecided)
        result_.duals = subject_->duals_at(
            candidate_, global.status == Status::optimal ? std::optional(bound(global, true)) : std::nullopt);
    } catch (const Stopped& stopped) {
      result_.solution.stop_reason = stopped.reason;
      result_.solution.reason = stopped.message;
    }
    return std::move(result_);
  }

 private:
  /// Tighter than the tolerance, so that two enclosures can show that their values agree to it.
  SolveOptions tight_options() const { return {tolerance_ / 100}; }

  const Solution& solve_globally() {
    SolveOptions options = tight_options();
    if (interim_)
      options.interim = [&](const Solution& so_far) {
        result_.solution = so_far;
        interim_(result_);
      };
    result_.solution = solve_by_route(problem_, options, watch_);
    if (interim_) interim_(result_);
    return result_.solution;
  }

  /// A bound of the minimand.
  Rational bound(const Solution& solution, bool upper) const {
    return sign_ * (upper == (sign_ > 0) ? solution.rational_upper : solution.rational_lower).value();
  }

  bool may_be_zero(const Solution& solution) const { return bound(solution, false) <= 0 && bound(solution, true) >= 0; }

  std::optional<Rational> nearest(const std::vector<Rational>& points) const {
    if (points.empty()) return std::nullopt;
    return *std::ranges::min_element(points, {}, [&](const Rational& point) { return abs(point - candidate_); });
  }

  Verdict judge() {
    const Solution& global = solve_globally();
    if (global.status == Status::undecided) return Verdict::undecided;
    if (global.status == Status::infeasible) return Verdict::infeasible;
    const bool bounded = global.status == Status::optimal;
    const std::optional<Rational> value = subject_->value_at(candidate_);
    if (bounded && value) result_.gap = *value - bound(global, false);

    AnyProblem restricted = problem_;
    restricted.subject_to(Polynomial::variable() >= candidate_ - result_.within)
        .subject_to(Polynomial::variable() <= candidate_ + result_.within);
    const Solution near = solve_by_route(restricted, tight_options(), watch_);
    if (near.status == Status::undecided) throw Stopped{near.stop_reason, near.reason};
    if (near.status == Status::optimal) result_.refined_point = nearest(near.rational_points);
    const bool is_global = bounded && near.status == Status::optimal && is_optimal_to_tolerance(near, global);
    result_.minimizer_nearby = is_global && has_listed_minimizer(near, global);
    if (result_.minimizer_nearby) return Verdict::global;

    find_better_point(value, near, global);
    if (near.status == Status::infeasible) return Verdict::infeasible;
    watch_.enter("looking for a local minimizer");
    const std::optional<LocalMinimizer> local = subject_->local_minimizer(candidate_, result_.within);
    result_.minimizer_nearby = local.has_value();
    if (local) result_.refined_point = local->position;
    if (is_global) return Verdict::global;
    if (local) result_.minimum_on = local->best_on;
    return local ? Verdict::local : Verdict::not_minimum;
  }

  bool is_optimal_to_tolerance(const Solution& near, const Solution& global) const {
    // An infimum of 0 that is not attained leaves no room for a feasible point to be optimal.
    if (may_be_zero(near)) return near.attained && may_be_zero(global);
    return bound(near, true) - bound(global, false) <= tolerance_ * abs(bound(global, false));
  }

  /// The points of `near` that lie whole periods from one of `global`.
  static std::vector<Rational> images_among(const Solution& near, const Solution& global) {
    const Rational& period = global.period.value();
    std::vector<Rational> images = near.rational_points;
    std::erase_if(images, [&](const Rational& image) {
      return std::ranges::none_of(global.rational_points, [&](const Rational& point) {
        const Rational shift = round_to_grid((image - point) / period, 0, Rounding::nearest) * period;
        return abs(image - point - shift) <= (abs(image) + abs(point)) / 10'000'000'000L;
      });
    });
    return images;
  }

  /// Whether one of solve's points is surely near, and feasible.
  bool has_listed_minimizer(const Solution& near, const Solution& global) const {
    if (subject_->has_constant_objective()) return true;
    const std::optional<Rational> point = nearest(global.period ? images_among(near, global) : global.rational_points);
    return point && near.attained && abs(*point - candidate_) + abs(*point) / 10'000'000'000L <= result_.within;
  }

  /// It beats the candidate, and every feasible point near it, as far as any point can.
  void find_better_point(const std::optional<Rational>& at_candidate, const Solution& near, const Solution& global) {
    std::optional<Rational> level;
    const auto must_beat = [&](const Rational& value) {
      if (global.status == Status::unbounded || value > bound(global, true))
        level = std::min(level.value_or(value), value);
    };
    if (at_candidate) must_beat(*at_candidate);
    if (near.status == Status::optimal) must_beat(bound(near, false));
    // With nothing feasible nearby, any feasible point is better.
    if (!level && near.status == Status::optimal) return;
    result_.better_point = subject_->point_below(level, nearest(global.rational_points), global);
  }

  const AnyProblem& problem_;
  std::unique_ptr<CertifiedProblem> subject_;
  const Rational& candidate_;
  const Rational& tolerance_;
  const std::function<void(const Certification&)>& interim_;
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

Certification certify(const ExpressionProblem& problem, const Rational& candidate, const CertifyOptions& options) {
  if (const std::optional<Problem> polynomial = problem.polynomial()) return certify(*polynomial, candidate, options);
  const StandardArithmetic arithmetic;
  require_tolerance(options.tolerance);
  Watch watch(options.control);
  return Certifier(problem, candidate, options, watch).run();
}

}  // namespace atomopt
