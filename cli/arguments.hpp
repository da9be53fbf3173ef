// The command line, parsed.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace atomopt::cli {

enum ExitCode { answered = 0, undecided = 1, bad_input = 2 };

/// Every command's options. Exact numbers stay text until the library reads them.
struct Arguments {
  std::optional<std::string> file;
  std::optional<std::string> text;
  bool json = false;

  std::optional<std::string> proof;
  std::optional<std::string> plot;
  std::optional<std::string> output;
  std::optional<std::string> tolerance;
  std::optional<std::string> at;
  std::optional<std::string> within;
  std::optional<double> time_limit;
  std::optional<int> order;
  std::optional<int> digits;
  std::optional<int> budget;
  std::vector<int> localizing;
  std::string method = "cover";
  std::string proof_form = "cover";
  std::string redundant = "auto";
  int threads = 0;
  bool trace = false;
  bool duals = false;
  bool scan = false;
  bool no_reduce = false;
};

ExitCode run_solve(const Arguments& arguments);
ExitCode run_check(const Arguments& arguments);
ExitCode run_certify(const Arguments& arguments);
ExitCode run_extrema(const Arguments& arguments);
ExitCode run_roots(const Arguments& arguments);
ExitCode run_feasible(const Arguments& arguments);
ExitCode run_design(const Arguments& arguments);
ExitCode run_batch(const Arguments& arguments);
ExitCode run_atoms(const Arguments& arguments);
ExitCode run_dual(const Arguments& arguments);
ExitCode run_bound(const Arguments& arguments);
ExitCode run_export(const Arguments& arguments);
ExitCode run_sdp(const Arguments& arguments);
ExitCode run_reduce(const Arguments& arguments);

/// Page faults can take a third of a short solve. This keeps freed pages, and asks for large ones. Only with glibc.
void prepare_heap();

}  // namespace atomopt::cli
