#include "api/certified_problem.hpp"
#include "duals/cover/feasible.hpp"
#include "duals/cover/sign_chart.hpp"
#include "duals/point/dual_ladder.hpp"
#include "model/polynomial/frame.hpp"

namespace atomopt {
namespace {

class CertifiedPolynomials final : public CertifiedProblem {
 public:
  CertifiedPolynomials(const Problem& problem, Watch& watch) : problem_(problem), watch_(watch) {}

  bool has_constant_objective() const override { return problem_.objective().degree() < 1; }
  std::optional<Rational> value_at(const Rational& x) override { return problem_.minimand()(x); }

  std::optional<Rational> point_below(const std::optional<Rational>& level, const std::optional<Rational>& minimizer,
                                      const Solution& global) override {
    if (minimizer) return feasible_decimal_near(problem_, *minimizer, level, 12, watch_);
    for (long exponent = 0;; exponent += exponent / 4 + 1) {
      watch_.poll();
      const Rational point = round_to_digits(global.at_infinity.front() * power_of_two(exponent), 6, Rounding::nearest);
      if (problem_.minimand()(point) < level.value() && is_feasible(problem_, point)) return point;
    }
  }

  /// A zero reduced gap cannot tell a minimizer from an inflection, so this takes the exact signs of the slope.
  std::optional<LocalMinimizer> local_minimizer(const Rational& candidate, const Rational& within) override {
    const Reshaping reshaping = Reshaping::suited_to(problem_);
    const Problem problem = reshaping.applied_to(problem_);
    const Frame frame = reshaping.frame.value_or(Frame());
    SignChecker signs(problem, watch_);
    const Rational t = frame.to_t(candidate);
    const Rational distance = within / frame.radius;
    const Rational reach = 2 * distance + (abs(t) + 1) / problem.objective().degree();
    const Frame around = Frame::around(t - reach, t + reach);
    SignChart chart(conditions_of(problem, signs), slope_of(problem), around.from(), around.to(), watch_);
    const auto position_of = [&](int k) { return chart.position(k, watch_, reshaping.frame); };
    std::optional<LocalMinimizer> closest;
    for (int k = 0; k < count(chart.points); ++k) {
      RealRoot& root = chart.points[k].root;
      if (chart.points[k].violated || !chart.is_local_minimizer(k) || root.compare(t - distance) < 0 ||
          root.compare(t + distance) > 0) {
        continue;
      }
      const Rational position = position_of(k);
      if (closest && abs(position - candidate) >= abs(closest->position - candidate)) continue;
      // Up to the neighbouring points the objective falls toward the root, or the constraints fail.
      const Rational from = k > 0 ? position_of(k - 1) : frame.to_x(chart.from);
      const Rational to = k + 1 < count(chart.points) ? position_of(k + 1) : frame.to_x(chart.to);
      closest = {position, {(3 * from + position) / 4, (3 * to + position) / 4}};
    }
    return closest;
  }

  std::vector<DualResult> duals_at(const Rational& candidate, const std::optional<Rational>& optimum) override {
    DualLadder ladder(problem_, watch_);
    // Without an optimum no higher order has anything to reach.
    int order = std::min(least_order(problem_), ladder.last_order());
    while (optimum && order < ladder.last_order() && !ladder.reaches(order, candidate, *optimum)) ++order;
    return ladder.up_to(order, candidate);
  }

 private:
  const Problem& problem_;
  Watch& watch_;
};

}  // namespace

std::unique_ptr<CertifiedProblem> CertifiedProblem::of(const Problem& problem, Watch& watch) {
  return std::make_unique<CertifiedPolynomials>(problem, watch);
}

}  // namespace atomopt
