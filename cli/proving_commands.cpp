// solve, check, certify, feasible and batch.
#include <atomopt/plot.hpp>
#include <set>
#include <sstream>

#include "api/json/solution.hpp"
#include "cli/files.hpp"
#include "cli/output_files.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "model/numbers.hpp"
#include "model/text/writer.hpp"

namespace atomopt::cli {
namespace {

Rational tolerance_of(const Arguments& arguments) {
  return arguments.tolerance ? read_number("--tolerance", *arguments.tolerance) : SolveOptions().tolerance;
}

void write_proof(const Arguments& arguments, const Proof& proof) {
  if (arguments.proof && !proof.empty()) write_file(*arguments.proof, proof.to_json());
}

void print_certification(const Problem& problem, const Rational& candidate, const Certification& judged) {
  const std::string name = variable_name(problem);
  const char* kind = problem.sense() == Sense::minimize ? "minimizer" : "maximizer";
  const std::string near =
      fmt::format("within {} of {} = {}", to_decimal(judged.within, 3), name, to_decimal(candidate));
  if (judged.verdict == Verdict::global && judged.minimizer_nearby)
    print("global: a {} that is global to the tolerance lies {}\n", kind, near);
  if (judged.verdict == Verdict::global && !judged.minimizer_nearby)
    print("global: feasible points {} are optimal to the tolerance, but no {} lies there, not even a local one\n", near,
          kind);
  if (judged.verdict == Verdict::local) print("local: a local {} lies {}, but no global one\n", kind, near);
  if (judged.verdict == Verdict::not_minimum)
    print("not_minimum: feasible points lie {}, but no local {}\n", near, kind);
  if (judged.verdict == Verdict::infeasible) print("infeasible: no feasible point lies {}\n", near);
  if (judged.verdict == Verdict::undecided) print("undecided: {}; try a longer --time-limit\n", judged.solution.reason);
  if (judged.refined_point && judged.minimum_on) {
    const std::vector<std::string> texts =
        distinct_decimals({judged.minimum_on->first, *judged.refined_point, judged.minimum_on->second}, 10);
    print("  refined point: {}\n  it is the best on [{}, {}]\n", texts[1], texts[0], texts[2]);
  } else if (judged.refined_point) {
    print("  refined point: {}\n", to_decimal(*judged.refined_point, 10));
  }
  if (judged.gap) print("  gap to the proven bound: {}\n", to_decimal(*judged.gap, 8));
  if (judged.better_point) print("  better point: {}\n", to_full_decimal(*judged.better_point));
}

/// The text of each finite end, from write(all ends in ascending order).
template <class Write>
auto end_texts(const FeasibleSet& set, Write write) {
  std::set<Rational> distinct;
  for (const FeasiblePart& part : set.parts) {
    if (part.from) distinct.insert(*part.from);
    if (part.to) distinct.insert(*part.to);
  }
  const std::vector<Rational> ends(distinct.begin(), distinct.end());
  const auto texts = write(ends);
  std::map<Rational, typename decltype(texts)::value_type> result;
  for (int k = 0; k < count(ends); ++k) result.emplace(ends[k], texts[k]);
  return result;
}

std::string part_text(const FeasiblePart& part, const std::map<Rational, std::string>& ends, const std::string& name) {
  if (part.is_point) return fmt::format("{} = {} (an isolated point)", name, ends.at(part.from.value_or(0)));
  if (!part.from && !part.to) return "every " + name;
  return (part.from ? ends.at(*part.from) + (part.from_closed ? " <= " : " < ") : "") + name +
         (part.to ? (part.to_closed ? " <= " : " < ") + ends.at(*part.to) : "");
}

}  // namespace

ExitCode run_solve(const Arguments& arguments) {
  require_writable(arguments);
  const Problem problem = read_problem(arguments);
  const ProofForm form = arguments.proof_form == "sos" ? ProofForm::sos : ProofForm::cover;
  const Solution solution = with_terminal(arguments, [&](Control control) {
    return solve(problem, {tolerance_of(arguments), form, std::move(control)});
  });
  write_proof(arguments, solution.proof);
  if (arguments.plot && !Terminal::interrupted()) write_file(*arguments.plot, plot_solution(problem, solution));
  if (arguments.json) {
    print("{}\n", to_json(solution));
  } else {
    print_problem(problem.to_string());
    print_solution(problem, solution);
  }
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
  if (!result.accepted) {
    std::cerr << (result.past_limit ? "proof not checked: " : "proof rejected: ") << result.failure << '\n';
    json::Object object;
    object.add("status", "rejected").add("reason", result.failure).add("past_limit", result.past_limit);
    if (arguments.json) print_json(object);
    return undecided;
  }
  if (arguments.json) {
    print_json(
        json::Object().add("status", result.status).add_text("lower", result.lower).add_text("upper", result.upper));
    return answered;
  }
  print("proof accepted: {}\n", result.status);
  if (!result.lower.empty() || !result.upper.empty()) {
    print("  {}optimum{}\n",
          result.lower.empty() ? "" : result.lower + " <= ", result.upper.empty() ? "" : " <= " + result.upper);
  }
  return answered;
}

ExitCode run_certify(const Arguments& arguments) {
  require_writable(arguments);
  const Problem problem = read_problem(arguments);
  const Rational candidate = read_number("--at", arguments.at.value_or(""));
  const auto within = arguments.within ? std::optional(read_number("--within", *arguments.within)) : std::nullopt;
  const Certification judged = with_terminal(arguments, [&](Control control) {
    return certify(problem, candidate, {within, tolerance_of(arguments), std::move(control)});
  });
  write_proof(arguments, judged.solution.proof);
  if (arguments.json) {
    json::Raw refined{json::of(judged.refined_point)};
    std::optional<std::vector<json::Raw>> interval;
    if (judged.refined_point && judged.minimum_on) {
      const auto numbers = json::distinct({judged.minimum_on->first, *judged.refined_point, judged.minimum_on->second});
      refined = numbers[1];
      interval = {numbers[0], numbers[2]};
    }
    json::Object object;
    object.add("verdict", to_string(judged.verdict)).add("within", judged.within).add("gap", judged.gap);
    object.add("refined_point", refined)
        .add("better_point", json::Raw{judged.better_point ? to_full_decimal(*judged.better_point) : "null"})
        .add("minimum_on", interval)
        .add("minimizer_nearby", judged.minimizer_nearby);
    print_json(object.add("solution", json::Raw{to_json(judged.solution)}));
  } else {
    print_problem(problem.to_string());
    print_certification(problem, candidate, judged);
  }
  return judged.verdict == Verdict::undecided ? undecided : answered;
}

ExitCode run_feasible(const Arguments& arguments) {
  const Input input = read_input(arguments);
  const Problem problem = parse_constraints(input.bytes, input.name);
  const FeasibleSet set =
      with_terminal(arguments, [&](Control control) { return feasible_set(problem, {std::move(control)}); });
  const char* status = set.parts.empty() ? "infeasible" : "feasible";
  if (!set.decided) status = "undecided";
  if (arguments.json) {
    std::vector<json::Raw> intervals;
    std::vector<json::Raw> points;
    const auto ends = end_texts(set, json::distinct);
    const auto number = [&](const std::optional<Rational>& end) { return end ? ends.at(*end) : json::Raw{"null"}; };
    for (const FeasiblePart& part : set.parts) {
      if (part.is_point) points.push_back(number(part.from));
      if (part.is_point) continue;
      intervals.push_back(json::Object()
                              .add("from", number(part.from))
                              .add("to", number(part.to))
                              .add("from_closed", part.from_closed)
                              .add("to_closed", part.to_closed)
                              .raw());
    }
    print_json(json::Object().add("status", status).add("intervals", intervals).add("points", points));
  } else {
    const std::string text = problem.to_string();
    print_problem(text.substr(text.find('\n') + 1));
    print("{}{}\n", status, set.decided ? "" : ": stopped before the end; try a longer --time-limit");
    const auto ends = end_texts(set, [](const std::vector<Rational>& all) { return distinct_decimals(all, 12); });
    for (const FeasiblePart& part : set.parts) print("  {}\n", part_text(part, ends, variable_name(problem)));
  }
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
    std::cerr << fmt::format("atomopt: {} bad line(s); their answers have the status \"error\"\n", summary.errors);
  return summary.undecided > 0 || Terminal::interrupted() ? undecided : answered;
}

}  // namespace atomopt::cli
