// solve, check, certify, feasible and batch.
#include <atomopt/atomopt.hpp>
#include <iostream>
#include <sstream>

#include "cli/files.hpp"
#include "cli/output_files.hpp"
#include "cli/terminal.hpp"

namespace atomopt::cli {
namespace {

Rational tolerance_of(const Arguments& arguments) {
  return arguments.tolerance ? read_number("--tolerance", *arguments.tolerance) : SolveOptions().tolerance;
}

ExpressionProblem read_expression_problem(const Arguments& arguments) {
  const Input input = read_input(arguments);
  return parse_expression_problem(input.bytes, input.name);
}

void write_proof(const Arguments& arguments, const Proof& proof) {
  if (arguments.proof && !proof.empty()) write_file(*arguments.proof, proof.to_json());
}

}  // namespace

ExitCode run_solve(const Arguments& arguments) {
  require_writable(arguments);
  const ExpressionProblem problem = read_expression_problem(arguments);
  const ProofForm form = arguments.proof_form == "sos" ? ProofForm::sos : ProofForm::cover;
  const Method method = arguments.method == "moments" ? Method::moments : Method::cover;
  const Solution solution = with_terminal(arguments, [&](Control control) {
    return solve(problem, {tolerance_of(arguments), form, std::move(control), method});
  });
  write_proof(arguments, solution.proof);
  if (arguments.plot && !Terminal::interrupted()) write_file(*arguments.plot, plot_solution(problem, solution));
  print_answer(
      arguments, [&] { return to_json(solution); }, [&] { return report(problem, solution); });
  return solution.status == Status::undecided ? undecided : answered;
}

ExitCode run_check(const Arguments& arguments) {
  // With -e, the one file on the command line is the proof.
  Arguments shifted = arguments;
  if (arguments.text && !arguments.proof) std::swap(shifted.file, shifted.proof);
  if (!shifted.proof) throw InputError("check needs the problem and its proof: atomopt check FILE PROOF");
  if (shifted.file == "-" && shifted.proof == "-")
    throw InputError("only one of the problem and the proof can come from standard input");
  const Input problem = read_input(shifted);
  const CheckResult result = check_text(problem.bytes, read_file(*shifted.proof).bytes, problem.name);
  if (!result.accepted) std::cerr << report(result);
  if (arguments.json) std::cout << to_json(result) << '\n';
  if (!arguments.json && result.accepted) std::cout << report(result);
  return result.accepted ? answered : undecided;
}

ExitCode run_certify(const Arguments& arguments) {
  require_writable(arguments);
  const ExpressionProblem problem = read_expression_problem(arguments);
  const Rational candidate = read_number("--at", arguments.at.value_or(""));
  const auto within = arguments.within ? std::optional(read_number("--within", *arguments.within)) : std::nullopt;
  const Certification judged = with_terminal(arguments, [&](Control control) {
    return certify(problem, candidate, {within, tolerance_of(arguments), std::move(control), arguments.duals});
  });
  write_proof(arguments, judged.solution.proof);
  print_answer(
      arguments, [&] { return to_json(judged); }, [&] { return report(problem, candidate, judged); });
  return judged.verdict == Verdict::undecided ? undecided : answered;
}

ExitCode run_feasible(const Arguments& arguments) {
  const Input input = read_input(arguments);
  const ExpressionProblem problem = parse_expression_constraints(input.bytes, input.name);
  const FeasibleSet set =
      with_terminal(arguments, [&](Control control) { return feasible_set(problem, {std::move(control)}); });
  print_answer(
      arguments, [&] { return to_json(set); }, [&] { return report(problem, set); });
  return set.decided ? answered : undecided;
}

ExitCode run_batch(const Arguments& arguments) {
  require_output_apart_from_input(arguments);
  const bool from_file = !arguments.text && arguments.file.value_or("-") != "-";
  std::ifstream file = from_file ? open_file(arguments.file.value_or("")) : std::ifstream();
  std::istringstream text(arguments.text ? read_input(arguments).bytes : "");
  std::istream* input = from_file ? &file : &std::cin;
  if (arguments.text) input = &text;
  const Terminal terminal;
  const BatchSummary summary = solve_batch(
      *input, std::cout, {arguments.threads, tolerance_of(arguments), arguments.time_limit, Terminal::interrupted});
  if (summary.errors > 0)
    std::cerr << "atomopt: " << summary.errors << " bad line(s); their answers have the status \"error\"\n";
  return summary.undecided > 0 || Terminal::interrupted() ? undecided : answered;
}

}  // namespace atomopt::cli
