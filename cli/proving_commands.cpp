// solve, check, certify, extrema, roots, feasible, design and batch.
#include <atomopt/atomopt.hpp>
#include <iostream>
#include <sstream>

#include "cli/files.hpp"
#include "cli/last_words.hpp"
#include "cli/output_files.hpp"

namespace atomopt::cli {
namespace {

Rational tolerance_of(const Arguments& arguments, const Rational& usual = SolveOptions().tolerance) {
  return arguments.tolerance ? read_number("--tolerance", *arguments.tolerance) : usual;
}

void write_proof(const Arguments& arguments, const Proof& proof) {
  if (arguments.proof && !proof.empty()) write_file(*arguments.proof, proof.to_json());
}

/// Writes the proof and the plot, and prints the answer. If the time runs out while it draws, the rest is still given.
template <class AnyProblem, class Result>
void deliver(Terminal& terminal, const Arguments& arguments, const AnyProblem& problem, const Result& result) {
  const auto print = [&arguments](const AnyProblem& asked, const Result& found) {
    print_answer(
        arguments, [&] { return to_json(found); }, [&] { return report(asked, found); });
  };
  std::optional<std::string> plot;
  if (arguments.plot && !Interrupts::seen()) {
    terminal.set_last_words([&arguments, print, problem, result](StopReason /*reason*/, const std::string& message) {
      std::cerr << "atomopt: no plot was drawn: " << message << '\n';
      print(problem, result);
      write_proof(arguments, result.proof);
    });
    plot = plot_solution(problem, result);
  }
  terminal.finish();
  write_proof(arguments, result.proof);
  if (plot) write_file(arguments.plot.value(), *plot);
  print(problem, result);
}

/// For extrema, roots and feasible.
template <class Result, class Options>
ExitCode run_listing(const Arguments& arguments, ExpressionProblem (*parse)(std::string_view, std::string_view),
                     Result (*list)(const ExpressionProblem&, const Options&)) {
  require_writable(arguments);
  const Input input = read_input(arguments);
  Terminal terminal(arguments, last_words(arguments, Result()));
  const ExpressionProblem problem = parse(input.bytes, input.name);
  const Result result = list(problem, {terminal.control()});
  deliver(terminal, arguments, problem, result);
  return result.reason.empty() ? answered : undecided;
}

}  // namespace

ExitCode run_solve(const Arguments& arguments) {
  require_writable(arguments);
  const Input input = read_input(arguments);
  Terminal terminal(arguments, last_words(arguments, Solution()));
  const ExpressionProblem problem = parse_expression_problem(input.bytes, input.name);
  const ProofForm form = arguments.proof_form == "sos" ? ProofForm::sos : ProofForm::cover;
  const Method method = arguments.method == "moments" ? Method::moments : Method::cover;
  const auto keep = [&](const Solution& so_far) { terminal.set_last_words(last_words(arguments, so_far)); };
  const Solution solution = solve(problem, {tolerance_of(arguments), form, terminal.control(), method, keep});
  deliver(terminal, arguments, problem, solution);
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
  return result.accepted && result.status != "undecided" ? answered : undecided;
}

ExitCode run_certify(const Arguments& arguments) {
  require_writable(arguments);
  const Input input = read_input(arguments);
  Terminal terminal(arguments, last_words(arguments, Certification()));
  const ExpressionProblem problem = parse_expression_problem(input.bytes, input.name);
  const Rational candidate = read_number("--at", arguments.at.value_or(""));
  const auto within = arguments.within ? std::optional(read_number("--within", *arguments.within)) : std::nullopt;
  const auto keep = [&](const Certification& so_far) { terminal.set_last_words(last_words(arguments, so_far)); };
  const Certification judged = finishing(terminal, [&](Control control) {
    return certify(problem, candidate, {within, tolerance_of(arguments), std::move(control), arguments.duals, keep});
  });
  write_proof(arguments, judged.solution.proof);
  print_answer(
      arguments, [&] { return to_json(judged); }, [&] { return report(problem, candidate, judged); });
  return judged.verdict == Verdict::undecided ? undecided : answered;
}

ExitCode run_extrema(const Arguments& arguments) {
  return run_listing<Extrema, ListOptions>(arguments, parse_function, extrema);
}
ExitCode run_roots(const Arguments& arguments) {
  return run_listing<Roots, ListOptions>(arguments, parse_equation, roots);
}
ExitCode run_feasible(const Arguments& arguments) {
  return run_listing<FeasibleSet, FeasibleOptions>(arguments, parse_expression_constraints, feasible_set);
}

ExitCode run_design(const Arguments& arguments) {
  require_writable(arguments);
  const Input input = read_input(arguments);
  Terminal terminal(arguments, last_words(arguments, DesignProblem(), Design()));
  const DesignProblem problem = parse_design(input.bytes, input.name);
  const auto keep = [&](const Design& so_far) { terminal.set_last_words(last_words(arguments, problem, so_far)); };
  const Design result = design(problem, {tolerance_of(arguments, DesignOptions().tolerance), terminal.control(), keep});
  deliver(terminal, arguments, problem, result);
  return result.status == DesignStatus::undecided ? undecided : answered;
}

ExitCode run_batch(const Arguments& arguments) {
  require_output_apart_from_input(arguments);
  const bool from_file = !arguments.text && arguments.file.value_or("-") != "-";
  std::ifstream file = from_file ? open_file(arguments.file.value_or("")) : std::ifstream();
  std::istringstream text(arguments.text ? read_input(arguments).bytes : "");
  std::istream* input = from_file ? &file : &std::cin;
  if (arguments.text) input = &text;
  const Interrupts interrupts;
  const BatchSummary summary = solve_batch(
      *input, std::cout, {arguments.threads, tolerance_of(arguments), arguments.time_limit, Interrupts::seen});
  if (summary.errors > 0)
    std::cerr << "atomopt: " << summary.errors << " bad line(s); their answers have the status \"error\"\n";
  return summary.undecided > 0 || Interrupts::seen() ? undecided : answered;
}

}  // namespace atomopt::cli
