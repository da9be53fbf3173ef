// export, sdp and reduce.
#include <atomopt/relaxation.hpp>

#include "cli/files.hpp"
#include "cli/heap.hpp"
#include "cli/output_files.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "model/text/parser.hpp"

namespace atomopt::cli {
namespace {

SemidefiniteProgram read_program(const Arguments& arguments) {
  prepare_heap();
  const Input input = read_input(arguments);
  return parse_sdpa(input.bytes, input.name);
}

}  // namespace

ExitCode run_export(const Arguments& arguments) {
  require_writable(arguments);
  const Input input = read_input(arguments);
  const bool several = parse_steps(Source(input.bytes, input.name)).names.size() > 1;
  const ExportedRelaxation result =
      several ? export_relaxation(parse_multivariate_problem(input.bytes, input.name), {arguments.order})
              : export_relaxation(parse_problem(input.bytes, input.name), {arguments.order});
  write_file(arguments.output.value_or(""), to_sdpa(result.program, result.description));
  if (arguments.json) {
    json::Object object;
    object.add("order", result.order)
        .add("variables", static_cast<int>(result.program.cost.size()))
        .add("blocks", result.program.block_sizes);
    print_json(object.add("offset", result.offset).add("scale", result.scale).add("description", result.description));
  } else {
    print("{}\n{} variables, blocks {}\n", result.description, result.program.cost.size(),
          json::of(result.program.block_sizes));
  }
  return answered;
}

ExitCode run_sdp(const Arguments& arguments) {
  const SemidefiniteProgram program = read_program(arguments);
  const int digits = arguments.digits.value_or(SdpOptions().digits);
  const SdpSolution result = with_terminal(arguments, [&](Control control) {
    return solve_sdp(program, {digits, !arguments.no_reduce, std::move(control)});
  });
  const auto number = [&](const Rational& value) { return json::Raw{to_decimal(value, std::max(17, digits + 3))}; };
  const bool has_value =
      (result.status == SdpStatus::optimal || result.status == SdpStatus::undecided) && !result.dual.empty();
  if (arguments.json) {
    json::Object object;
    object.add("status", to_string(result.status)).add("value", has_value ? number(result.value) : json::Raw{"null"});
    object.add("dual_value", has_value ? number(result.dual_value) : json::Raw{"null"})
        .add("x", json::list(result.x, number));
    object.add("primal_residual", result.primal_residual)
        .add("dual_residual", result.dual_residual)
        .add("gap", result.gap);
    print_json(object.add("iterations", result.iterations).add("working_digits", result.working_digits));
  } else {
    print("{} variables, {} blocks\n{} (an estimate), after {} iterations with {} digits\n", program.cost.size(),
          program.block_sizes.size(), to_string(result.status), result.iterations, result.working_digits);
    if (has_value) {
      std::vector<std::string> x;
      x.reserve(result.x.size());
      for (const Rational& value : result.x) x.push_back(to_decimal(value, digits));
      print("  value {}\n  x = {}\n  residuals: primal {:.1e}, dual {:.1e}, gap {:.1e}\n",
            to_decimal(result.value, digits + 1), joined(x, ", ", 8), result.primal_residual, result.dual_residual,
            result.gap);
    }
    if (result.status == SdpStatus::undecided)
      print("Try fewer --digits, or more: above 7 the solver raises its precision whatever that costs.\n");
  }
  return result.status == SdpStatus::undecided ? undecided : answered;
}

ExitCode run_reduce(const Arguments& arguments) {
  require_writable(arguments);
  ReduceOptions options;
  if (arguments.tolerance) options.tolerance = to_double(read_number("--tolerance", *arguments.tolerance));
  const Reduction result = reduce(read_program(arguments), options);
  write_file(arguments.output.value_or(""),
             to_sdpa(result.program, "Block-diagonalized. The variables and the optimum are those of the original."));
  if (arguments.json) {
    print_json(json::Object()
                   .add("blocks", result.blocks)
                   .add("written_blocks", result.program.block_sizes)
                   .add("residual", result.residual));
  } else {
    print("blocks found: {}\nblocks written, with copies kept once: {}\nresidual: {:.1e}\n", json::of(result.blocks),
          json::of(result.program.block_sizes), result.residual);
  }
  return answered;
}

}  // namespace atomopt::cli
