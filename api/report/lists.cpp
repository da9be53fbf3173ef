// The reports of extrema, roots and feasible.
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
  page.print_extents(result.decided ? "Each of these holds one end, as an estimate:" : "In doubt:", result.open,
                     heading.name);
  if (!result.parts.empty()) page.print_period(result.period);
  return page.text();
}

void print_status(Page& page, const Heading& heading, const Listing& listing) {
  page.print_problem(heading.text);
  if (listing.status == ListStatus::undecided) page.print("{}\n", undecided_line(listing.stop_reason, listing.reason));
  if (listing.status == ListStatus::complete) page.print("complete (proven)\n");
  if (listing.status == ListStatus::infeasible)
    page.print("infeasible: no {} meets all the constraints (proven)\n", heading.name);
}

/// Under their count, as in "2 local minima:". Long lists are cut.
template <class Remark>
void print_listed(Page& page, const std::array<std::string_view, 2>& nouns, const std::vector<ListedPoint>& points,
                  const std::string& name, Remark remark) {
  constexpr int most_shown = 40;
  if (points.empty()) return page.print("no {}\n", nouns[0]);
  page.print("{} {}:\n", points.size(), nouns.at(points.size() == 1 ? 0 : 1));
  std::vector<std::string> lines = distinct_decimals(positions_of(points), 12);
  for (int k = 0; k < count(lines); ++k)
    lines[k] = fmt::format("{} = {}{}", name, lines[k], remark(points[k], lines[k].size()));
  page.print("  {}\n", joined(lines, "\n  ", most_shown));
}

std::string no_remark(const ListedPoint& /*point*/, std::size_t /*width*/) { return ""; }

std::string value_remark(const ListedPoint& point, std::size_t width) {
  constexpr std::size_t column = 18;
  return fmt::format("{:{}}value {}", "", column - std::min(width, column - 2), to_decimal(point.value, 12));
}

std::string crossing_remark(const ListedPoint& point, std::size_t /*width*/) {
  return point.crosses ? "" : " (no change of sign)";
}

template <class Remark>
void print_extrema(Page& page, const std::vector<ListedPoint>& minima, const std::vector<ListedPoint>& maxima,
                   const std::vector<FeasiblePart>& flat, const std::string& name, Remark remark) {
  print_listed(page, {"local minimum", "local minima"}, minima, name, remark);
  print_listed(page, {"local maximum", "local maxima"}, maxima, name, remark);
  if (!flat.empty()) page.print("The function is constant for:\n");
  page.print_parts(flat, name);
}

void print_roots(Page& page, const std::vector<ListedPoint>& roots, const std::vector<FeasiblePart>& intervals,
                 const std::string& name) {
  if (!roots.empty() || intervals.empty()) print_listed(page, {"root", "roots"}, roots, name, crossing_remark);
  if (!intervals.empty()) page.print("The function is 0 for:\n");
  page.print_parts(intervals, name);
}

}  // namespace

void Page::print_parts(const std::vector<FeasiblePart>& parts, const std::string& name) {
  const auto ends = end_texts(parts, [](const std::vector<Rational>& all) { return distinct_decimals(all, 12); });
  for (const FeasiblePart& part : parts) print("  {}\n", part_text(part, ends, name));
}

void Page::print_extents(std::string_view heading, const std::vector<Extent>& extents, const std::string& name) {
  constexpr int most_shown = 12;
  if (extents.empty()) return;
  std::vector<std::string> lines;
  for (const auto& [from, to] : extents) {
    const std::string first = from ? to_decimal(*from, 12, Rounding::down) : "";
    const std::string last = to ? to_decimal(*to, 12, Rounding::up) : "";
    if (first == last) {
      lines.push_back(from ? fmt::format("{} = {}", name, first) : fmt::format("every {}", name));
    } else {
      lines.push_back(fmt::format("{}{}{}{}{}", first, from ? " <= " : "", name, to ? " <= " : "", last));
    }
  }
  print("{}\n  {}\n", heading, joined(lines, "\n  ", most_shown));
}

void Page::print_period(const std::optional<Rational>& period) {
  if (period) print("The problem repeats every {}, and this is one period.\n", to_decimal(*period, 12));
}

void Page::print_lists(std::string_view listing, const Lists& lists) {
  const std::string name = "x";
  if (listing == "extrema") print_extrema(*this, lists.minima, lists.maxima, lists.parts, name, no_remark);
  if (listing == "roots") print_roots(*this, lists.roots, lists.parts, name);
  if (listing == "feasible") print_parts(lists.parts, name);
  print_extents("In doubt:", lists.open, name);
}

std::string report(const ExpressionProblem& problem, const Extrema& result) {
  Page page;
  const Heading heading(problem);
  print_status(page, heading, result);
  if (result.proof.empty() || result.status == ListStatus::infeasible) return page.text();
  print_extrema(page, result.minima, result.maxima, result.flat, heading.name, value_remark);
  if (const std::optional<Extent>& range = result.range)
    page.print("The values reach from {} to {}.\n", range->from ? to_decimal(*range->from, 12) : "-inf",
               range->to ? to_decimal(*range->to, 12) : "inf");
  page.print_extents("In doubt, and perhaps with more of them:", result.open, heading.name);
  page.print_period(result.period);
  return page.text();
}

std::string report(const ExpressionProblem& problem, const Roots& result) {
  Page page;
  const Heading heading(problem);
  print_status(page, heading, result);
  if (result.proof.empty() || result.status == ListStatus::infeasible) return page.text();
  print_roots(page, result.roots, result.intervals, heading.name);
  page.print_extents("In doubt, and perhaps with more of them:", result.open, heading.name);
  page.print_period(result.period);
  return page.text();
}

std::string report(const Problem& problem, const FeasibleSet& result) {
  return feasible_report(Heading(problem), result);
}
std::string report(const ExpressionProblem& problem, const FeasibleSet& result) {
  return feasible_report(Heading(problem), result);
}

}  // namespace atomopt
