// The report of feasible.
#include "api/feasible_ends.hpp"
#include "api/report/page.hpp"
#include "model/text/writer.hpp"

namespace atomopt {
namespace {

std::string part_text(const FeasiblePart& part, const std::map<Rational, std::string>& ends, const std::string& name) {
  if (part.is_point) return fmt::format("{} = {} (an isolated point)", name, ends.at(part.from.value_or(0)));
  if (!part.from && !part.to) return "every " + name;
  return (part.from ? ends.at(*part.from) + (part.from_closed ? " <= " : " < ") : "") + name +
         (part.to ? (part.to_closed ? " <= " : " < ") + ends.at(*part.to) : "");
}

}  // namespace

std::string report(const Problem& problem, const FeasibleSet& result) {
  Page page;
  const std::string text = problem.to_string();
  page.print_problem(text.substr(text.find('\n') + 1));
  page.print("{}{}\n", status_word(result),
             result.decided ? "" : ": stopped before the end; try a longer --time-limit");
  const auto ends = end_texts(result, [](const std::vector<Rational>& all) { return distinct_decimals(all, 12); });
  for (const FeasiblePart& part : result.parts) page.print("  {}\n", part_text(part, ends, variable_name(problem)));
  return page.text();
}

}  // namespace atomopt
