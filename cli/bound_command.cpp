#include <atomopt/bound.hpp>
#include <map>

#include "cli/files.hpp"
#include "cli/heap.hpp"
#include "cli/output_files.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "model/multivariate.hpp"
#include "model/numbers.hpp"

namespace atomopt::cli {
namespace {

json::Object bound_json(const MultivariateProblem& problem, const BoundResult& result) {
  json::Object object;
  object.add("status", to_string(result.status)).add("bound", result.bound).add("proven", result.proven);
  object.add("multipliers", result.multipliers)
      .add("value", result.value)
      .add("point", result.point)
      .add("variables", problem.names());
  object.add("gap", result.gap).add("exact", result.exact).add("squares", result.squares).add("added", result.added);
  object.add("steps", json::list(result.steps, [](const BoundResult::Step& step) {
               json::Object entry;
               entry.add("name", step.name).add("redundant", step.redundant).add("dependent", step.dependent);
               return entry.add("bound", step.bound).add("gain", step.gain).raw();
             }));
  return object.add_text("reason", result.reason);
}

void print_bound(const MultivariateProblem& problem, const BoundResult& result) {
  const bool minimum = problem.sense() == Sense::minimize;
  const char* standing = result.proven ? "proven" : "an estimate";
  if (result.bound) {
    print("bounded: the {} {} ({})\n", minimum ? "minimum is at least" : "maximum is at most",
          std::isfinite(*result.bound) ? to_decimal(exact(*result.bound), 10, minimum ? Rounding::down : Rounding::up)
                                       : "beyond doubles",
          standing);
  }
  if (result.status == BoundStatus::no_bound)
    print("no_bound: no multipliers were found that make the Lagrangian bounded\n");
  if (result.status == BoundStatus::infeasible)
    print("infeasible: the constraints contradict each other ({})\n", standing);
  if (result.status == BoundStatus::undecided) print("undecided\n");
  if (result.point && result.value) {
    std::vector<std::string> coordinates;
    for (const double x : *result.point)
      coordinates.push_back(
          fmt::format("{} = {:.7g}", variable_name(count(coordinates), problem.names()), std::abs(x) < 1e-10 ? 0 : x));
    print("  best point found (an estimate): value {:.10g} at {}\n", *result.value, joined(coordinates, ", ", 12));
  }
  if (result.gap) print("  gap: {:.3g}\n", *result.gap);
  std::vector<std::string> multipliers;
  for (const double value : result.multipliers)
    multipliers.push_back(fmt::format("{:.5g}", std::abs(value) < 1e-7 ? 0 : value));
  if (!multipliers.empty()) print("  multipliers: {}\n", joined(multipliers, ", ", 12));
  for (const BoundResult::Step& step : result.steps) {
    print("  step {}: {} redundant constraints ({} dependent), {}{}\n", step.name, step.redundant, step.dependent,
          step.bound ? fmt::format("bound {:.8g}", *step.bound) : "no bound",
          step.gain ? fmt::format(", gain {:.3g}", *step.gain) : "");
  }
  if (!result.added.empty()) print("  added:\n    {}\n", joined(result.added, "\n    ", 6));
  if (result.exact)
    print("The bound is exact. Up to rounding, L(u, x) - bound =\n    {}\n",
          result.squares.empty() ? "0" : joined(result.squares, "\n  + ", 6));
  if (!result.reason.empty())
    print("The gap stays open: {}. Try a larger --budget, --order or --time-limit, or add bounds on the variables.\n",
          result.reason);
}

}  // namespace

ExitCode run_bound(const Arguments& arguments) {
  prepare_heap();
  require_writable(arguments);
  const Input input = read_input(arguments);
  const MultivariateProblem problem = parse_multivariate_problem(input.bytes, input.name);
  const std::map<std::string, Redundant> modes{{"none", Redundant::none},
                                               {"products", Redundant::products},
                                               {"lift", Redundant::lift},
                                               {"auto", Redundant::automatic}};
  const BoundResult result = with_terminal(arguments, [&](Control control) {
    return bound(problem, {modes.at(arguments.redundant), arguments.order,
                           arguments.budget.value_or(BoundOptions().max_multipliers), true, std::move(control)});
  });
  if (arguments.proof && result.proven) write_file(*arguments.proof, result.proof.to_json());
  if (arguments.proof && !result.proven) std::cerr << "atomopt: nothing is proven, so no proof was written\n";
  if (arguments.json) {
    print_json(bound_json(problem, result));
  } else {
    print_problem(problem.to_string());
    print_bound(problem, result);
  }
  return result.status == BoundStatus::undecided ? undecided : answered;
}

}  // namespace atomopt::cli
