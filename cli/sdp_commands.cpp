// export, sdp and reduce.
#include <atomopt/atomopt.hpp>

#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/last_words.hpp"
#include "cli/output_files.hpp"

namespace atomopt::cli {
namespace {

SemidefiniteProgram read_program(const Input& input) {
  prepare_heap();
  return parse_sdpa(input.bytes, input.name);
}

}  // namespace

ExitCode run_export(const Arguments& arguments) {
  require_writable(arguments);
  const Input input = read_input(arguments);
  const ExportedRelaxation result = export_text(input.bytes, {arguments.order}, input.name);
  write_file(arguments.output.value_or(""), to_sdpa(result.program, result.description));
  print_answer(
      arguments, [&] { return to_json(result); }, [&] { return report(result); });
  return answered;
}

ExitCode run_sdp(const Arguments& arguments) {
  const Input input = read_input(arguments);
  Terminal terminal(arguments, last_words(arguments, SdpSolution()));
  const SemidefiniteProgram program = read_program(input);
  const int digits = arguments.digits.value_or(SdpOptions().digits);
  const SdpSolution result = finishing(terminal, [&](Control control) {
    return solve_sdp(program, {digits, !arguments.no_reduce, std::move(control)});
  });
  print_answer(
      arguments, [&] { return to_json(result, digits); }, [&] { return report(program, result, digits); });
  return result.status == SdpStatus::undecided ? undecided : answered;
}

ExitCode run_reduce(const Arguments& arguments) {
  require_writable(arguments);
  ReduceOptions options;
  if (arguments.tolerance) options.tolerance = to_double(read_number("--tolerance", *arguments.tolerance));
  const Reduction result = reduce(read_program(read_input(arguments)), options);
  write_file(arguments.output.value_or(""),
             to_sdpa(result.program, "Block-diagonalized. The variables and the optimum are those of the original."));
  print_answer(
      arguments, [&] { return to_json(result); }, [&] { return report(result); });
  return answered;
}

}  // namespace atomopt::cli
