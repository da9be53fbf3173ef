#include "duals/cover/feasible.hpp"

#include "duals/cover/sign_chart.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/problem/profile.hpp"

namespace atomopt {

std::vector<FeasiblePart> feasible_parts(const Problem& whole, Watch& watch) {
  watch.enter("isolating the boundary");
  const Problem constraints = with_minimand(whole, Polynomial::variable());
  const Reshaping reshaping = Reshaping::suited_to(constraints);
  const Problem problem = reshaping.applied_to(constraints);
  SignChecker signs(problem, watch);
  const std::vector<Condition> conditions = conditions_of(problem, signs);
  Rational reach = 1;
  for (const Condition& condition : conditions) reach = std::max(reach, root_bound(condition.polynomial));
  SignChart chart(conditions, Condition(), -reach, reach, watch);

  Profile profile;
  for (const auto& gap : chart.gaps) profile.gaps.push_back({!gap.violated});
  for (int k = 0; k < count(chart.points); ++k) {
    const bool holds = !chart.points[k].violated;
    const bool is_end = profile.gaps[k].feasible != holds || profile.gaps[k + 1].feasible != holds;
    profile.points.push_back({is_end ? chart.position(k, watch, reshaping.frame) : Rational(), holds});
  }
  return profile.feasible_parts();
}

bool has_cheap_boundary(const Problem& problem) {
  return std::ranges::all_of(problem.constraints(), [](const Constraint& constraint) {
    return constraint.matrix.size() <= 60 && constraint.matrix.size() * constraint.matrix.degree() <= 200;
  });
}

namespace {

/// About as many as a minimizer is known to, and few enough to survive a double.
constexpr int most_guessed_digits = 12;

/// The decimal of these digits that is nearest to x, then its two neighbours.
std::array<Rational, 3> decimals_around(const Rational& x, int digits) {
  if (x == 0) return {0, power(10, 1 - digits), -power(10, 1 - digits)};
  const Rational nearest = round_to_digits(x, digits, Rounding::nearest);
  const Rational nudge = abs(nearest) / power(10, digits + 1);
  return {nearest, round_to_digits(nearest + nudge, digits, Rounding::up),
          round_to_digits(nearest - nudge, digits, Rounding::down)};
}

/// From the middle of the feasible interval that is nearest to x, among those close by.
std::optional<Rational> from_exact_signs(const Problem& problem, const Rational& x, Watch& watch) {
  const Rational reach = x == 0 ? Rational(1) : abs(x) / 1'000'000'000;
  const Frame frame = Frame::around(x - reach, x + reach);
  SignChecker signs(problem, watch);
  const SignChart chart(conditions_of(problem, signs), Condition(), frame.from(), frame.to(), watch);
  std::optional<Rational> nearest;
  for (int k = 0; k < count(chart.gaps); ++k) {
    if (chart.gaps[k].violated) continue;
    const Rational from = k > 0 ? chart.position(k - 1, watch) : chart.from;
    const Rational to = k < count(chart.points) ? chart.position(k, watch) : chart.to;
    const Rational middle = (from + to) / 2;
    const Rational inside = round_to_digits(middle, digits_to_differ({from, middle, to}, 1)[1], Rounding::nearest);
    if (is_feasible(problem, inside) && (!nearest || abs(inside - x) < abs(*nearest - x))) nearest = inside;
  }
  return nearest;
}

}  // namespace

Rational feasible_decimal_near(const Problem& problem, const Rational& minimizer, const std::optional<Rational>& level,
                               int digits, Watch& watch) {
  Problem wanted = problem;
  if (level) wanted.subject_to(problem.minimand() < *level);
  for (; digits <= most_guessed_digits; digits *= 2) {
    for (const Rational& guess : decimals_around(minimizer, digits)) {
      watch.poll();
      if (is_feasible(wanted, guess)) return guess;
    }
  }
  if (const std::optional<Rational> found = from_exact_signs(wanted, minimizer, watch)) return *found;
  return is_feasible(wanted, minimizer) ? minimizer : round_to_digits(minimizer, 17, Rounding::nearest);
}

}  // namespace atomopt
