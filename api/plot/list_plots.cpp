// The plots of extrema, roots and feasible.
#include <fmt/format.h>
#include <atomopt/plot.hpp>
#include <atomopt/systems.hpp>
#include "api/plot/sampling.hpp"
#include "api/wording.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/limits.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

using Dots = std::vector<std::pair<Rational, Rational>>;

struct DotGroup {
  Dots dots;
  std::string_view label;
  std::string_view color = mark_color;
};

Dots dots_at(const std::vector<ListedPoint>& points) {
  Dots dots;
  for (const ListedPoint& point : points) dots.emplace_back(point.point, point.value);
  return dots;
}

std::string plot_listing(const ExpressionProblem& problem, const Listing& listing, std::string_view what,
                         const std::vector<DotGroup>& groups) {
  const StandardArithmetic arithmetic;
  // After a time limit, the feasible set may be just as slow.
  const std::vector<FeasiblePart> parts =
      listing.proof.empty() ? std::vector<FeasiblePart>() : feasible_set(problem).parts;
  std::vector<Rational> places;
  for (const DotGroup& group : groups) {
    for (const auto& [position, value] : group.dots) places.push_back(position);
  }
  const Range x = shown_range(parts, places).padded(Rational(1, 32));
  Table table = tabulate_objective(problem, parts, x);
  // On a ray the function may soon dwarf what happens between its points.
  const bool is_bounded = !parts.empty() && parts.front().from && parts.back().to;
  const Range core = is_bounded || places.size() < 2
                         ? x
                         : Range{std::ranges::min(places), std::ranges::max(places)}.padded(Rational(1, 8));
  Range y = shown_heights(is_bounded ? table.heights : tabulate_objective(problem, parts, core).heights);
  for (const DotGroup& group : groups) {
    for (const auto& [position, value] : group.dots) {
      pass_through(table, x, position, value);
      y.include(value);
    }
  }
  Panel panel(x, y.padded(Rational(1, 8)), variable_name(problem));
  panel.shade(parts, parts.empty() ? "" : "feasible");
  panel.draw_broken(table.values, {objective_color}, "function");
  for (const DotGroup& group : groups) panel.mark(group.dots, group.label, group.color);
  return to_svg(fmt::format("{}: {}", what, to_string(listing.status)), {panel});
}

/// What must not be negative, for the constraints that are more than bounds and have one small case.
std::vector<Expression> margins_of(const ExpressionProblem& problem) {
  std::vector<Expression> margins;
  for (const Alternatives& constraint : problem.constraints()) {
    if (constraint.cases.size() != 1 || margins.size() == constraint_colors.size()) continue;
    const ExpressionMatrix& matrix = constraint.cases.front().front().matrix;
    const bool is_bound =
        matrix.size() == 1 && matrix(0, 0).polynomial() != nullptr && matrix(0, 0).polynomial()->degree() < 2;
    if (!is_bound && matrix.size() <= limits::expression_matrix_size) margins.push_back(eigmin(matrix));
  }
  return margins;
}

}  // namespace

std::string plot_solution(const ExpressionProblem& problem, const Extrema& result) {
  return plot_listing(problem, result, "local extrema",
                      {{dots_at(result.minima), "minimum"}, {dots_at(result.maxima), "maximum", constraint_colors[1]}});
}

std::string plot_solution(const ExpressionProblem& problem, const Roots& result) {
  return plot_listing(problem, result, "roots", {{dots_at(result.roots), "root"}});
}

std::string plot_solution(const ExpressionProblem& problem, const FeasibleSet& result) {
  const StandardArithmetic arithmetic;
  const Range x = shown_range(result.parts, {}).padded(Rational(1, 4));
  std::vector<Table> tables;
  Range y = Range::of(0);
  for (const Expression& margin : margins_of(problem)) {
    const Range heights = shown_heights(
        tables.emplace_back(tabulate_objective(ExpressionProblem::minimize(margin), result.parts, x)).heights);
    y.include(heights.from);
    y.include(heights.to);
  }
  Panel panel(x, y.padded(Rational(1, 2)), variable_name(problem));
  panel.shade(result.parts, "feasible");
  for (int k = 0; k < count(tables); ++k)
    panel.draw_broken(tables[k].values, {constraint_colors.at(k)}, fmt::format("margin {}", k + 1));
  std::array<Dots, 2> ends;
  for (const FeasiblePart& part : result.parts) {
    if (part.from) ends.at(part.from_closed ? 1 : 0).emplace_back(*part.from, 0);
    if (part.to) ends.at(part.to_closed ? 1 : 0).emplace_back(*part.to, 0);
  }
  panel.mark(ends[0], "open end", "#9e9e9e");
  panel.mark(ends[1], "closed end");
  return to_svg(fmt::format("the feasible set: {}", status_word(result)), {panel});
}

}  // namespace atomopt
