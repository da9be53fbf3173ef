// The report of bound.
#include "api/report/page.hpp"
#include "model/multivariate.hpp"
#include "model/numbers.hpp"

namespace atomopt {

std::string report(const MultivariateProblem& problem, const BoundResult& result) {
  Page page;
  page.print_problem(problem.as_written());
  const bool minimum = problem.sense() == Sense::minimize;
  const char* standing = result.proven ? "proven" : "an estimate";
  if (result.bound) {
    page.print("bounded: the {} {} ({})\n", minimum ? "minimum is at least" : "maximum is at most",
               std::isfinite(*result.bound)
                   ? to_decimal(exact(*result.bound), 10, minimum ? Rounding::down : Rounding::up)
                   : "beyond doubles",
               standing);
  }
  if (result.status == BoundStatus::no_bound)
    page.print("no_bound: no multipliers were found that make the Lagrangian bounded\n");
  if (result.status == BoundStatus::infeasible)
    page.print("infeasible: the constraints contradict each other ({})\n", standing);
  if (result.status == BoundStatus::undecided) page.print("undecided\n");
  if (result.point && result.value) {
    std::vector<std::string> coordinates;
    for (const double x : *result.point)
      coordinates.push_back(
          fmt::format("{} = {:.7g}", variable_name(count(coordinates), problem.names()), std::abs(x) < 1e-10 ? 0 : x));
    page.print("  best point found (an estimate): value {:.10g} at {}\n", *result.value, joined(coordinates, ", ", 12));
  }
  if (result.gap) page.print("  gap: {:.3g}\n", *result.gap);
  std::vector<std::string> multipliers;
  for (const double value : result.multipliers)
    multipliers.push_back(fmt::format("{:.5g}", std::abs(value) < 1e-7 ? 0 : value));
  if (!multipliers.empty()) page.print("  multipliers: {}\n", joined(multipliers, ", ", 12));
  for (const BoundResult::Step& step : result.steps) {
    page.print("  step {}: {} redundant constraints ({} dependent), {}{}\n", step.name, step.redundant, step.dependent,
               step.bound ? fmt::format("bound {:.8g}", *step.bound) : "no bound",
               step.gain ? fmt::format(", gain {:.3g}", *step.gain) : "");
  }
  if (!result.added.empty()) page.print("  added:\n    {}\n", joined(result.added, "\n    ", 6));
  if (result.exact)
    page.print("The bound is exact. Up to rounding, L(u, x) - bound =\n    {}\n",
               result.squares.empty() ? "0" : joined(result.squares, "\n  + ", 6));
  if (!result.reason.empty())
    page.print(
        "The gap stays open: {}. Try a larger --budget, --order or --time-limit, or add bounds on the variables.\n",
        result.reason);
  return page.text();
}

}  // namespace atomopt
