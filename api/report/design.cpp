// The report of design.
#include <atomopt/design.hpp>
#include <set>

#include "api/report/page.hpp"
#include "model/numbers/numbers.hpp"

namespace atomopt {
namespace {

constexpr int most_listed_positions = 8;
constexpr int most_listed_constraints = 8;
constexpr std::size_t widest_list = 100;

/// As definitions, which can be pasted into a problem. All entries are given, since they are the answer.
void print_values(Page& page, const std::vector<Unknowns>& all, const std::vector<Rational>& values) {
  for (const Unknowns& own : all) {
    const bool is_list = own.shape != Unknowns::Shape::number;
    std::string line = fmt::format("  {} = {}", own.name, is_list ? "[" : "");
    const std::string indent(line.size(), ' ');
    for (int k = 0; k < own.rows * own.columns; ++k) {
      const std::string entry = own.text_of(values[own.index(k / own.columns, k % own.columns)]);
      const bool starts_row = k % own.columns == 0;
      if (k > 0) line += starts_row ? ";" : ",";
      if (k > 0 && (starts_row || line.size() + entry.size() > widest_list)) {
        page.print("{}\n", std::exchange(line, indent + entry));
      } else {
        line += (k > 0 ? " " : "") + entry;
      }
    }
    page.print("{}{}\n", line, is_list ? "]" : "");
  }
}

void print_design_atoms(Page& page, const DesignProblem& problem, const std::vector<DesignAtom>& atoms) {
  std::map<int, std::set<Rational>> positions;
  for (const DesignAtom& atom : atoms) positions[atom.constraint].insert(atom.position.value_or(0));
  std::vector<std::string> lines;
  for (const auto& [constraint, own] : positions) {
    const std::optional<DesignRange>& range = problem.constraints()[constraint].range;
    lines.push_back(fmt::format("  constraint {}", constraint));
    if (range)
      lines.back() += fmt::format(" at {} = {}", range->variable,
                                  joined(distinct_decimals({own.begin(), own.end()}, 4), ", ", most_listed_positions));
  }
  if (!lines.empty()) page.print("{}\n", joined(lines, "\n", most_listed_constraints));
}

}  // namespace

std::string report(const DesignProblem& problem, const Design& result) {
  Page page;
  page.print_problem(problem.as_written());
  const std::string atoms = fmt::format("{} atom{}", result.atoms.size(), result.atoms.size() == 1 ? "" : "s");
  if (result.status == DesignStatus::infeasible) {
    page.print("infeasible: no values meet all the constraints (proven by {})\n", atoms);
    print_design_atoms(page, problem, result.atoms);
    return page.text();
  }
  const bool is_minimum = problem.sense() == Sense::minimize;
  const char* word = is_minimum ? "minimum" : "maximum";
  const std::string interval = fmt::format("{} <= {} <= {}", result.lower.empty() ? "-inf" : result.lower, word,
                                           result.upper.empty() ? "inf" : result.upper);
  if (result.status == DesignStatus::unbounded) {
    page.print("unbounded: the objective {} without limit (proven)\n", is_minimum ? "falls" : "rises");
  } else if (result.status == DesignStatus::undecided) {
    page.print("undecided: {}\n  proven so far: {}\n", result.reason, interval);
  } else if (result.status == DesignStatus::feasible) {
    page.print("feasible: these stored values reach {}, and no real ones do better than {}\n",
               is_minimum ? result.upper : result.lower, is_minimum ? result.lower : result.upper);
  } else {
    page.print("optimal: the {} is {}\n  {}\n", word,
               proven_digits(result.rational_lower.value(), result.rational_upper.value(), result.lower), interval);
  }
  if (!result.values.empty()) {
    page.print("{}\n", result.estimated_values ? "The search had got to these values, which are not proven:"
                                               : "Exactly these values meet every constraint:");
    print_values(page, result.unknowns, result.values);
  }
  if (!result.direction.empty()) {
    page.print("So they do after any step along:\n");
    print_values(page, result.unknowns, result.direction);
  }
  if (!result.atoms.empty()) page.print("The bound rests on {}:\n", atoms);
  print_design_atoms(page, problem, result.atoms);
  return page.text();
}

}  // namespace atomopt
