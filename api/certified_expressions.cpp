#include "api/certified_problem.hpp"
#include "model/expression/pieces.hpp"
#include "model/systems/spectral.hpp"
#include "provers/balls/ball_prover.hpp"
#include "provers/route.hpp"

namespace atomopt {
namespace {

constexpr long bits_at_a_point = 2048;

ExpressionProblem with_branches(const ExpressionProblem& problem) {
  ExpressionProblem branched(problem.sense(), as_branches(problem.objective()));
  for (const Alternatives& constraint : problem.constraints()) branched.subject_to(constraint);
  return branched;
}

class CertifiedExpressions final : public CertifiedProblem {
 public:
  CertifiedExpressions(const ExpressionProblem& problem, Watch& watch)
      : expressions_(with_branches(problem)), problem_(expressions_, watch), watch_(watch) {}

  bool has_constant_objective() const override { return problem_.tape[problem_.minimand].is_constant; }
  std::optional<Rational> value_at(const Rational& x) override {
    return atomopt::value_at(problem_, x, bits_at_a_point, watch_).bounds.lower;
  }

  /// The place is known to about 17 digits, so a point that must lie nearer to it is not found.
  std::optional<Rational> point_below(const std::optional<Rational>& level, const std::optional<Rational>& minimizer,
                                      const Solution& global) override {
    const std::optional<Rational>& place = minimizer ? minimizer : global.at;
    for (int digits = minimizer ? 10 : 1; digits < 400; digits += digits / 4 + 1) {
      std::vector<Rational> tries;
      if (place) {
        const Rational rounded = round_to_digits(*place, std::max(digits, 3), Rounding::nearest);
        const Rational step =
            round_to_digits(*place == 0 ? Rational(1) : abs(*place), 1, Rounding::up) / power(10, digits - 1);
        tries = {rounded, rounded - step, rounded + step};
      } else {
        tries = {global.at_infinity.front() * power(10, digits)};
      }
      for (const Rational& point : tries) {
        const PointValue value = atomopt::value_at(problem_, point, bits_at_a_point, watch_);
        if (value.is_feasible && value.bounds.upper && (!level || *value.bounds.upper < *level)) return point;
      }
    }
    return std::nullopt;
  }

  std::optional<LocalMinimizer> local_minimizer(const Rational& candidate, const Rational& within) override {
    const Rational reach = 2 * within + abs(candidate) / 1'000'000'000 + power_of_two(-200);
    const Profile profile = profile_between(expressions_, candidate - reach, candidate + reach, watch_);
    const auto position_of = [&](int k) {
      return k < 0 ? candidate - reach : k < count(profile.points) ? profile.points[k].position : candidate + reach;
    };
    std::optional<LocalMinimizer> closest;
    const auto consider = [&](const Rational& position, int before, int after) {
      if (abs(position - candidate) > within ||
          (closest && abs(position - candidate) >= abs(closest->position - candidate)))
        return;
      closest = {position, {(3 * position_of(before) + position) / 4, (3 * position_of(after) + position) / 4}};
    };
    for (const Profile::Low& low : profile.lows()) {
      if (low.side == 0) consider(position_of(low.point), low.point - 1, low.point + 1);
    }
    // Each point inside a level gap is a local minimizer.
    for (int k = 0; k < count(profile.gaps); ++k) {
      const Rational from = std::max(position_of(k - 1), candidate - within);
      const Rational to = std::min(position_of(k), candidate + within);
      const bool holds_candidate = position_of(k - 1) < candidate && candidate < position_of(k);
      if (profile.gaps[k].feasible && profile.gaps[k].slope == 0 && (holds_candidate || from < to))
        consider(holds_candidate ? candidate : (from + to) / 2, k - 1, k);
    }
    return closest;
  }

  std::vector<DualResult> duals_at(const Rational& /*candidate*/, const std::optional<Rational>& /*optimum*/) override {
    throw InputError("the duals need polynomials; certify takes this problem without them");
  }

 private:
  ExpressionProblem expressions_;
  ScalarProblem problem_;
  Watch& watch_;
};

}  // namespace

std::unique_ptr<CertifiedProblem> CertifiedProblem::of(const ExpressionProblem& problem, Watch& watch) {
  if (has_spectral_objective(problem))
    throw InputError(
        "certify takes an eigenvalue or the norm of a matrix in constraints only; solve gives the optimum of this "
        "objective");
  return std::make_unique<CertifiedExpressions>(problem, watch);
}

}  // namespace atomopt
