// The reports of solve and check.
#include "api/report/moment_steps.hpp"
#include "api/report/page.hpp"
#include "model/numbers/numbers.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

std::string far_out(const Heading& heading, const std::vector<int>& directions) {
  return fmt::format("as {} tends to {}infinity", heading.name,
                     directions.size() > 1    ? "plus or minus "
                     : directions.front() < 0 ? "minus "
                                              : "");
}

void print_optimum(Page& page, const Heading& heading, const Solution& solution) {
  const bool minimum = heading.is_minimum;
  const char* word = minimum ? "minimum" : "maximum";
  if (!solution.attained) word = minimum ? "infimum" : "supremum";
  page.print("optimal: the {} is {}\n  {} <= {} <= {}\n", word,
             proven_digits(solution.rational_lower.value(), solution.rational_upper.value(), solution.lower),
             solution.lower, word, solution.upper);
  const std::vector<std::string> points = distinct_decimals(solution.rational_points, 10);
  if (!points.empty())
    page.print("  {} {} = {}\n", solution.attained ? "at" : "approached, but not attained, at", heading.name,
               joined(points, ", ", 12));
  if (solution.more_points)
    page.print("  and perhaps at more points, which are too many to list or could not be told from these\n");
  if (!solution.at_infinity.empty())
    page.print("  {}approached {}\n", points.empty() ? "" : "also ", far_out(heading, solution.at_infinity));
  if (!solution.optimal_intervals.empty()) page.print("It is taken throughout:\n");
  page.print_parts(solution.optimal_intervals, heading.name);
  page.print_period(solution.period);
  if (solution.estimated_points) page.print("The value is proven. Where it is reached is an estimate.\n");
  if (solution.isolated_matrix_point) {
    page.print(
        "This is an isolated feasible point of a matrix inequality: the matrix is singular there and fails on both "
        "sides.\n"
        "If you need it definite, as for stability, write > 0 in place of >= 0.\n");
  }
}

void print_solution(Page& page, const Heading& heading, const Solution& solution) {
  if (solution.status == Status::optimal) return print_optimum(page, heading, solution);
  if (solution.status == Status::infeasible)
    return page.print("infeasible: no {} meets all the constraints (proven)\n", heading.name);
  if (solution.status == Status::unbounded) {
    page.print("unbounded: the objective {} without limit on the feasible set (proven)\n",
               heading.is_minimum ? "falls" : "rises");
    if (solution.at) page.print("  as {} tends to {}\n", heading.name, to_decimal(*solution.at, 10));
    if (!solution.at_infinity.empty()) page.print("  {}\n", far_out(heading, solution.at_infinity));
    return;
  }
  page.print("undecided: {}\n  proven so far: {} <= optimum <= {}\n", solution.reason,
             solution.lower.empty() ? "-inf" : solution.lower, solution.upper.empty() ? "inf" : solution.upper);
  if (solution.stop_reason == StopReason::unresolved) return;
  page.print("{}\n", solution.rational_points.empty()
                         ? "Try a longer --time-limit, a looser --tolerance, or bounds on the variable."
                         : "Try again without --proof-form sos, or with a looser --tolerance.");
}

}  // namespace

std::string report(const Problem& problem, const Solution& result) {
  Page page;
  page.print_problem(problem.as_written());
  if (result.moments) print_moment_steps(page, problem, *result.moments);
  if (result.status != Status::undecided && !result.reason.empty()) page.print("note: {}\n", result.reason);
  print_solution(page, Heading(problem), result);
  if (result.status == Status::optimal && problem.objective().degree() < 1)
    page.print("The objective is constant, so every feasible point is optimal.\n");
  if (!result.identity.empty()) page.print("\n{}\n", result.identity);
  return page.text();
}

std::string report(const ExpressionProblem& problem, const Solution& result) {
  if (const std::optional<Problem> polynomial = problem.polynomial()) return report(*polynomial, result);
  Page page;
  page.print_problem(problem.as_written());
  print_solution(page, Heading(problem), result);
  return page.text();
}

std::string report(const CheckResult& result) {
  if (!result.accepted)
    return fmt::format("proof {}: {}\n", result.past_limit ? "not checked" : "rejected", result.failure);
  Page page;
  page.print("proof accepted: {}\n", result.status);
  if (!result.lower.empty() || !result.upper.empty()) {
    page.print("  {}optimum{}\n",
               result.lower.empty() ? "" : result.lower + " <= ", result.upper.empty() ? "" : " <= " + result.upper);
  }
  if (result.places) page.print_extents("Every feasible point is worse, except in these places:", *result.places, "x");
  page.print_lists(result.listing, result.lists);
  if (result.places || !result.listing.empty()) page.print_period(result.period);
  return page.text();
}

}  // namespace atomopt
