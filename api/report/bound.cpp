// The report of bound.
#include "api/report/page.hpp"
#include "model/numbers/numbers.hpp"
#include "model/problem/multivariate.hpp"
#include "model/support/watch.hpp"

namespace atomopt {
namespace {

std::string point_text(const MultivariateProblem& problem, const std::vector<double>& point) {
  std::vector<std::string> coordinates;
  coordinates.reserve(point.size());
  for (const double x : point)
    coordinates.push_back(fmt::format("{} = {:.7g}", variable_name(count(coordinates), problem.names()), x));
  return joined(coordinates, ", ", 12);
}

void print_atoms(Page& page, const MultivariateProblem& problem, const std::vector<MultivariateAtom>& atoms) {
  for (const MultivariateAtom& atom : atoms)
    page.print("  weight {:.4f} at {}\n", atom.weight, point_text(problem, atom.position));
}

void print_points(Page& page, const MultivariateProblem& problem, const BoundResult& result) {
  if (!result.value) return;
  std::vector<std::string> points;
  points.reserve(result.points.size());
  for (const std::vector<double>& point : result.points) points.push_back(point_text(problem, point));
  if (points.size() == 1)
    page.print("  best point found (an estimate): value {:.10g} at {}\n", *result.value, points.front());
  if (points.size() > 1)
    page.print("  {} best points found (estimates): value {:.10g} at\n    {}\n", points.size(), *result.value,
               joined(points, "\n    ", 12));
}

}  // namespace

std::string report(const MultivariateProblem& problem, const BoundResult& result) {
  Page page;
  page.print_problem(problem.as_written());
  const bool minimum = problem.sense() == Sense::minimize;
  const char* standing = result.proven ? "proven" : "an estimate";
  if (result.bound) {
    page.print("{}: the {} {} ({})\n", to_string(result.status), minimum ? "minimum is at least" : "maximum is at most",
               std::isfinite(*result.bound)
                   ? to_decimal(exact(*result.bound), 10, minimum ? Rounding::down : Rounding::up)
                   : "beyond doubles",
               standing);
  }
  if (result.status == BoundStatus::no_bound)
    page.print("no_bound: no multipliers were found that make the Lagrangian bounded\n");
  if (result.status == BoundStatus::infeasible)
    page.print("infeasible: the constraints contradict each other ({})\n", standing);
  if (result.status == BoundStatus::undecided && !result.bound) page.print("undecided\n");
  print_points(page, problem, result);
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
    page.print("The bound is exact, to 1e-6 of the value. Up to rounding, L(u, x) - bound =\n    {}\n",
               result.squares.empty() ? "0" : joined(result.squares, "\n  + ", 6));
  if (is_interruption(result.stop_reason)) {
    page.print("Stopped: {}.\n", result.reason);
  } else if (!result.reason.empty()) {
    const bool can_grow = !result.skipped.empty() || !problem.constraints().empty();
    page.print("The gap stays open: {}.{}{}\n", result.reason, can_grow ? " Try a larger --budget or --order." : "",
               result.bound && can_grow ? "" : " Bounds on all the variables would help.");
  }
  return page.text();
}

std::string report(const MultivariateProblem& problem, const MultivariateAtomsResult& result) {
  Page page;
  page.print_problem(problem.as_written());
  for (const MultivariateAtomsResult::Step& step : result.trace) {
    page.print("fitted to a relaxation with the value {:.10g}\n", step.value);
    print_atoms(page, problem, step.atoms);
  }
  if (!result.atoms.empty())
    page.print("order {}: value {:.8g} (an estimate) after {} iterations\n", result.order, result.value,
               result.iterations);
  print_atoms(page, problem, result.atoms);
  if (!result.converged)
    page.print("The atoms did not settle at feasible points. Try another --order, or `atomopt bound`.\n");
  return page.text();
}

}  // namespace atomopt
