#include "cli/report.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "model/numbers.hpp"
#include "model/text/source.hpp"
#include "model/text/writer.hpp"

namespace atomopt::cli {
namespace {

/// The most digits to which both ends round alike.
std::string proven_digits(const Solution& solution) {
  const Rational& lower = solution.rational_lower.value();
  const Rational& upper = solution.rational_upper.value();
  if (lower == upper) return solution.lower + " exactly";
  int digits = static_cast<int>(0.30103 * static_cast<double>(binary_exponent(lower / (upper - lower)))) + 1;
  while (digits > 1 && to_decimal(lower, digits) != to_decimal(upper, digits)) --digits;
  return fmt::format("{} ({} digits proven)", to_decimal(lower, std::max(digits, 1)), digits);
}

void print_optimum(const Problem& problem, const Solution& solution) {
  const bool minimum = problem.sense() == Sense::minimize;
  const char* word = minimum ? "minimum" : "maximum";
  if (!solution.attained) word = minimum ? "infimum" : "supremum";
  print("optimal: the {} is {}\n  {} <= {} <= {}\n", word, proven_digits(solution), solution.lower, word,
        solution.upper);
  const std::vector<std::string> points = distinct_decimals(solution.rational_points, 10);
  print("  {} {} = {}\n", solution.attained ? "at" : "approached, but not attained, at", variable_name(problem),
        joined(points, ", ", 12));
  if (problem.objective().degree() < 1) print("The objective is constant, so every feasible point is optimal.\n");
  if (solution.isolated_matrix_point) {
    print(
        "This is an isolated feasible point of a matrix inequality: the matrix is singular there and fails on both "
        "sides.\n"
        "If you need it definite, as for stability, write > 0 in place of >= 0.\n");
  }
  if (!solution.identity.empty()) print("\n{}\n", solution.identity);
}

}  // namespace

std::string joined(const std::vector<std::string>& items, std::string_view separator, int most) {
  std::string text;
  for (int k = 0; k < std::min(count(items), most); ++k) text.append(k > 0 ? separator : "").append(items[k]);
  return count(items) > most ? fmt::format("{}{}and {} more (--json lists all)", text, separator, count(items) - most)
                             : text;
}

void print_problem(const std::string& text) {
  constexpr std::size_t widest = 110;
  constexpr long most_lines = 10;
  const long lines = std::ranges::count(text, '\n');
  std::istringstream stream(text);
  std::string line;
  for (long shown = 0; shown < most_lines && std::getline(stream, line); ++shown) {
    if (line.size() > widest)
      line = line.substr(0, line.rfind(' ', widest - 30)).substr(0, widest - 30) + " ..." +
             line.substr(std::min(line.find(' ', line.size() - 24), line.size()));
    print("{}\n", printable(line));
  }
  if (lines > most_lines) print("  ... and {} more constraints\n", lines - most_lines);
  print("\n");
}

void print_solution(const Problem& problem, const Solution& solution) {
  if (solution.status == Status::optimal) return print_optimum(problem, solution);
  if (solution.status == Status::infeasible)
    return print("infeasible: no {} meets all the constraints (proven)\n", variable_name(problem));
  if (solution.status == Status::unbounded) {
    return print("unbounded: the objective {} without limit on the feasible set (proven)\n",
                 problem.sense() == Sense::minimize ? "falls" : "rises");
  }
  print("undecided: {}\n  proven so far: {} <= optimum <= {}\n", solution.reason,
        solution.lower.empty() ? "-inf" : solution.lower, solution.upper.empty() ? "inf" : solution.upper);
  print("{}\n", solution.rational_points.empty()
                    ? "Try a longer --time-limit, a looser --tolerance, or bounds on the variable."
                    : "Try again without --proof-form sos, or with a looser --tolerance.");
}

void print_matrix(std::string_view name, const Rows& rows) {
  print("{} =\n", name);
  for (const std::vector<double>& row : rows) {
    for (const double value : row) {
      print(" {:>10}", std::abs(value) >= 1e5 ? fmt::format("{:.3e}", value)
                                              : fmt::format("{:.4f}", std::abs(value) < 5e-5 ? 0.0 : value));
    }
    print("\n");
  }
}

}  // namespace atomopt::cli
