// Declares the commands and their options.
#include <CLI/CLI.hpp>
#include <atomopt/numbers.hpp>
#include <cstdio>
#include <cstdlib>
#include <iostream>

#include "api/batch.hpp"
#include "cli/arguments.hpp"
#include "model/polynomial/allocation.hpp"
#include "text/source.hpp"

namespace atomopt::cli {
namespace {

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "atomopt " + std::string(version()));
    app_.require_subcommand(0, 1);
    app_.footer(
        "Example:\n  atomopt solve -e \"min x^4 - 3x^2 + x\"\n\n`atomopt COMMAND --help` has the options and an "
        "example for each.\n"
        "Exit codes: 0 answered, 1 undecided or proof rejected, 2 bad input or usage.");
    declare_proving_commands();
    declare_method_commands();
    declare_program_commands();
  }

  int run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? answered : bad_input;
    }
    if (chosen_ != nullptr) return chosen_(arguments_);
    std::cerr << app_.help();
    return bad_input;
  }

 private:
  using Run = ExitCode (*)(const Arguments&);

  CLI::App& command(const std::string& name, Run function, const std::string& purpose, const std::string& example) {
    CLI::App& added = *app_.add_subcommand(name, purpose);
    added.footer("Example:\n  atomopt " + name + " " + example);
    added.callback([this, function] { chosen_ = function; });
    added.add_option("FILE", arguments_.file, "The input, or - for standard input");
    added.add_option("-e", arguments_.text, "The input as text, in place of FILE");
    added.add_flag("--json", arguments_.json, "Print one JSON object and nothing else");
    return added;
  }

  void add_time_limit(CLI::App& added) {
    added.add_option("--time-limit", arguments_.time_limit, "Stop after this many seconds with what is known");
  }
  void add_tolerance(CLI::App& added) {
    added.add_option("--tolerance", arguments_.tolerance, "Relative width of the proven interval (default 1e-9)");
  }
  void add_plot(CLI::App& added) { added.add_option("--plot", arguments_.plot, "Draw the answer to this SVG file"); }
  void add_proof(CLI::App& added) { added.add_option("--proof", arguments_.proof, "Write the proof to this file"); }

  void declare_proving_commands() {
    CLI::App& solve = command("solve", run_solve, "Find every global minimizer and prove the answer",
                              "-e \"min (x - 0.1)^2 s.t. -2x^4 + 4x^2 >= 1\" --proof proof.json");
    solve
        .add_option("--method", arguments_.method,
                    "A cover of the line (default), or atoms and duals step by step as in the paper")
        ->check(CLI::IsMember({"cover", "moments"}));
    add_proof(solve);
    solve
        .add_option("--proof-form", arguments_.proof_form,
                    "Pieces that cover the line (default), or one identity in squares")
        ->check(CLI::IsMember({"cover", "sos"}));
    add_tolerance(solve);
    add_time_limit(solve);
    add_plot(solve);

    command("check", run_check, "Verify a proof against the problem text", "problem.txt proof.json")
        .add_option("PROOF", arguments_.proof, "The proof file");

    CLI::App& certify = command("certify", run_certify, "Judge a candidate: global, local, not_minimum or infeasible",
                                "-e \"min x^4 - 3x^2 + x\" --at 1.1309");
    certify.add_option("--at", arguments_.at, "The candidate")->required();
    certify.add_option("--within", arguments_.within, "How far from it to look (default max(1e-4 |X|, 1e-9))");
    certify.add_flag("--duals", arguments_.duals, "Also give its duality intervals, from reduced to full order");
    add_proof(certify);
    add_tolerance(certify);
    add_time_limit(certify);

    for (CLI::App* listing :
         {&command("extrema", run_extrema, "List every local minimum and maximum, and prove that none is missing",
                   "-e \"sin(x) + sin(10x/3) for x in [2.7, 7.5]\""),
          &command("roots", run_roots, "List every root of a function or an equation, with such a proof",
                   "-e \"tan(x) == x for x in (0, 21)\""),
          &command("feasible", run_feasible, "List the feasible intervals and isolated points, with such a proof",
                   "-e \"[k^2 - 1, 1; 1, 5 - k] > 0\"")}) {
      add_proof(*listing);
      add_time_limit(*listing);
      add_plot(*listing);
    }

    CLI::App& design =
        command("design", run_design, "Choose numbers so that inequalities hold on ranges, and prove them best",
                "-e \"find c[4], d; min d; abs(polyval(c, x) - exp(x)) <= d for x in [0, 1]\"");
    add_proof(design);
    design.add_option("--tolerance", arguments_.tolerance, "Relative width of the proven interval (default 1e-6)");
    add_time_limit(design);
    add_plot(design);

    CLI::App& batch = command("batch", run_batch, "Solve JSON Lines on all cores, in input order",
                              R"(-e '{"id": 1, "ascending": [0, 1, -3, 0, 1], "interval": [-2, 2]}')");
    batch.add_option("--threads", arguments_.threads, "Threads to use (default: one for each core)");
    add_tolerance(batch);
    add_time_limit(batch);
  }

  void declare_method_commands() {
    CLI::App& atoms = command("atoms", run_atoms, "Run the atom-space primal alone (an estimate)",
                              "-e \"min x^2 s.t. -2x^4 + 4x^2 >= 1\" --order 2");
    atoms.add_option("--order", arguments_.order, "The relaxation's order K; in one variable there are K + 1 atoms");
    atoms.add_flag("--trace", arguments_.trace, "Show the atoms after each barrier weight");
    add_time_limit(atoms);

    CLI::App& dual = command("dual", run_dual, "Solve the full or reduced dual at a point (an estimate)",
                             "-e \"min x^2 s.t. -2x^4 + 4x^2 >= 1\" --at 0.5411961 --order 1");
    dual.add_option("--at", arguments_.at, "The point")->required();
    dual.add_option("--order", arguments_.order, "The moment matrix's order");
    dual.add_option("--localizing", arguments_.localizing, "The localizing orders: one, or L1,L2,...")
        ->delimiter(',')
        ->allow_extra_args(false);
    dual.add_option("--digits", arguments_.digits, "Digits of the gap (default 8, at most 100)");
    dual.add_flag("--scan", arguments_.scan, "Tabulate the gap over all orders");
    dual.add_option("--plot", arguments_.plot, "Draw f and g with their truncations to this SVG file");
    add_time_limit(dual);

    CLI::App& bound = command("bound", run_bound, "Bound a problem in several variables by Lagrangian duality",
                              "-e \"min x*y + y*z + z*x s.t. x^2 == 1, y^2 == 1, z^2 == 1\"");
    bound.add_option("--redundant", arguments_.redundant, "Redundant constraints to add (default auto)")
        ->check(CLI::IsMember({"none", "products", "lift", "auto"}));
    bound.add_option("--order", arguments_.order, "The degree of the lifted monomials; for auto, the highest to try");
    bound.add_option("--budget", arguments_.budget, "The most unknowns in one step (default 2500)");
    add_proof(bound);
    add_time_limit(bound);
  }

  void declare_program_commands() {
    CLI::App& write = command("export", run_export, "Write the moment relaxation as an SDPA file",
                              "-e \"min x^4 - 3x^2 + x\" --order 2 -o relaxation.dat-s");
    write.add_option("--order", arguments_.order, "The relaxation's order (default: the least)");
    write.add_option("-o,--output", arguments_.output, "The file to write")->required();

    CLI::App& sdp =
        command("sdp", run_sdp, "Solve a semidefinite program in SDPA sparse format", "relaxation.dat-s --digits 30");
    sdp.add_option("--digits", arguments_.digits, "Digits of the answer (default 7, at most 100)");
    sdp.add_flag("--no-reduce", arguments_.no_reduce, "Do not look for hidden blocks");
    add_time_limit(sdp);

    CLI::App& reduce =
        command("reduce", run_reduce, "Block-diagonalize a semidefinite program", "relaxation.dat-s -o reduced.dat-s");
    reduce.add_option("-o,--output", arguments_.output, "The file to write")->required();
    reduce.add_option("--tolerance", arguments_.tolerance, "The share of a matrix that may be noise (default 1e-8)");
  }

  CLI::App app_{"Finds the global minimizers of a function under scalar and matrix inequalities, and proves them.",
                "atomopt"};
  Arguments arguments_;
  Run chosen_ = nullptr;
};

[[noreturn]] void exit_out_of_memory() {
  abandon_batch_line();
  std::fputs("atomopt: out of memory; the work needs more than the memory limit of this process\n", stderr);
  std::_Exit(undecided);
}

}  // namespace
}  // namespace atomopt::cli

int main(int argc, char** argv) {
  try {
    std::ios::sync_with_stdio(false);
    atomopt::on_allocation_failure(atomopt::cli::exit_out_of_memory);
    const int code = atomopt::cli::CommandLine().run(argc, argv);
    // A stop may have left LAPACK at work, which a normal exit would wait for.
    if (std::cout.flush() && code == atomopt::cli::undecided) std::quick_exit(code);
    if (std::cout) return code;
    std::cerr << "atomopt: cannot write to standard output\n";
    return atomopt::cli::bad_input;
  } catch (const atomopt::InputError& error) {
    // A located message already starts with its file.
    const bool located = std::string_view(error.what()).ends_with('^');
    std::cerr << (located ? error.what() : "atomopt: " + atomopt::printable(error.what())) << '\n';
    return atomopt::cli::bad_input;
  } catch (const std::bad_alloc&) {
    atomopt::cli::exit_out_of_memory();
  } catch (const std::exception& error) {
    std::cerr << "atomopt: internal error: " << error.what() << '\n';
  }
  return atomopt::cli::undecided;
}
