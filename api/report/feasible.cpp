// The report of feasible.
#include "api/report/page.hpp"
#include "api/wording.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

std::string part_text(const FeasiblePart& part, const std::map<Rational, std::string>& ends, const std::string& name) {
  if (part.is_point) return fmt::format("{} = {} (an isolated point)", name, ends.at(part.from.value_or(0)));
  if (!part.from && !part.to) return "every " + name;
  return (part.from ? ends.at(*part.from) + (part.from_closed ? " <= " : " < ") : "") + name +
         (part.to ? (part.to_closed ? " <= " : " < ") + ends.at(*part.to) : "");
}

std::string feasible_report(const Heading& heading, const FeasibleSet& result) {
  Page page;
  page.print_problem(heading.text);
  page.print("{}\n",
             result.decided ? std::string(status_word(result)) : undecided_line(result.stop_reason, result.reason));
  page.print_parts(result.parts, heading.name);
  return page.text();
}

}  // namespace

void Page::print_parts(const std::vector<FeasiblePart>& parts, const std::string& name) {
  const auto ends = end_texts(parts, [](const std::vector<Rational>& all) { return distinct_decimals(all, 12); });
  for (const FeasiblePart& part : parts) print("  {}\n", part_text(part, ends, name));
}

std::string report(const Problem& problem, const FeasibleSet& result) {
  return feasible_report(Heading(problem), result);
}
std::string report(const ExpressionProblem& problem, const FeasibleSet& result) {
  return feasible_report(Heading(problem), result);
}

}  // namespace atomopt
