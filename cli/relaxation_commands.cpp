// atoms, dual and bound.
#include <atomopt/atomopt.hpp>
#include <iostream>
#include <map>

#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/last_words.hpp"
#include "cli/output_files.hpp"

namespace atomopt::cli {

ExitCode run_atoms(const Arguments& arguments) {
  const Input input = read_input(arguments);
  Terminal terminal(arguments, last_words(arguments, AtomsResult()));
  if (has_several_variables(input.bytes, input.name)) {
    const MultivariateProblem problem = parse_multivariate_problem(input.bytes, input.name);
    const MultivariateAtomsResult result = finishing(terminal, [&](Control control) {
      return find_atoms(problem, {arguments.order, arguments.trace, std::move(control)});
    });
    print_answer(
        arguments, [&] { return to_json(problem, result, arguments.trace); }, [&] { return report(problem, result); });
    return result.converged ? answered : undecided;
  }
  const Problem problem = parse_problem(input.bytes, input.name);
  const AtomsResult result = finishing(terminal, [&](Control control) {
    return find_atoms(problem, {arguments.order, arguments.trace, std::move(control)});
  });
  print_answer(
      arguments, [&] { return to_json(result, arguments.trace); }, [&] { return report(problem, result); });
  return result.converged ? answered : undecided;
}

ExitCode run_dual(const Arguments& arguments) {
  prepare_heap();
  require_writable(arguments);
  const Input input = read_input(arguments);
  Terminal terminal(arguments, last_words(arguments, DualResult()));
  const Problem problem = parse_problem(input.bytes, input.name);
  const Rational point = read_number("--at", arguments.at.value_or(""));
  const int digits = arguments.digits.value_or(DualOptions().digits);
  const std::vector<DualResult> table = finishing(terminal, [&](Control control) {
    const DualOptions options{arguments.order, arguments.localizing, digits, std::move(control)};
    return arguments.scan ? scan_duals(problem, point, options) : std::vector{dual_at(problem, point, options)};
  });
  const DualResult& first = table.front();
  if (arguments.plot) write_file(*arguments.plot, plot_truncation(problem, point, first.order));
  if (arguments.scan) {
    print_answer(
        arguments, [&] { return to_json(table, digits); }, [&] { return report(problem, table); });
  } else {
    print_answer(
        arguments, [&] { return to_json(first, digits); }, [&] { return report(problem, first, digits); });
  }
  return std::ranges::count(table, DualStatus::undecided, &DualResult::status) > 0 ? undecided : answered;
}

ExitCode run_bound(const Arguments& arguments) {
  prepare_heap();
  require_writable(arguments);
  const Input input = read_input(arguments);
  Terminal terminal(arguments, last_words(arguments, {}, BoundResult()));
  const MultivariateProblem problem = parse_multivariate_problem(input.bytes, input.name);
  const std::map<std::string, Redundant> modes{{"none", Redundant::none},
                                               {"products", Redundant::products},
                                               {"lift", Redundant::lift},
                                               {"auto", Redundant::automatic}};
  const BoundResult result = finishing(terminal, [&](Control control) {
    const auto interim = [&](const BoundResult& so_far) {
      terminal.set_last_words(last_words(arguments, problem.names(), so_far));
    };
    return bound(problem,
                 {modes.at(arguments.redundant), arguments.order,
                  arguments.budget.value_or(BoundOptions().max_multipliers), true, std::move(control), interim});
  });
  if (arguments.proof && result.proven) write_file(*arguments.proof, result.proof.to_json());
  if (arguments.proof && !result.proven) std::cerr << "atomopt: nothing is proven, so no proof was written\n";
  print_answer(
      arguments, [&] { return to_json(problem, result); }, [&] { return report(problem, result); });
  return result.status == BoundStatus::undecided ? undecided : answered;
}

}  // namespace atomopt::cli
