// The plot of a problem with expressions.
#include <fmt/format.h>

#include <algorithm>
#include <atomopt/plot.hpp>
#include <sstream>

#include "api/plot/gain_plot.hpp"
#include "api/plot/sampling.hpp"
#include "model/support/arithmetic.hpp"
#include "model/systems/response.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

/// The positive numbers that a feasible set spans, if they are many decades. A ray gets some around the optimum.
std::optional<Range> shown_decades(const std::vector<FeasiblePart>& parts, std::vector<Rational> places) {
  if (parts.empty() || !parts.front().from || *parts.front().from < 0) return std::nullopt;
  std::erase(places, Rational(0));
  if (places.empty()) places = {parts.front().from > 0 ? *parts.front().from : Rational(1)};
  const Range range{*parts.front().from > 0 ? *parts.front().from : places.front() / 300,
                    parts.back().to.value_or(300 * places.back()), true};
  const bool is_given = parts.front().from > 0 || !parts.back().to;
  return is_given && range.to >= 1000 * range.from ? std::optional(range) : std::nullopt;
}

/// Whether positive heights span so many decades that a linear axis would show most of them as 0.
bool calls_for_logarithms(const std::vector<Rational>& ascending) {
  return !ascending.empty() && ascending.front() > 0 && ascending.back() > 1000 * ascending[ascending.size() / 4];
}

/// As it was written, if that is short.
std::string objective_line(const ExpressionProblem& problem) {
  const std::string word = problem.sense() == Sense::minimize ? "min" : "max";
  std::istringstream lines(problem.as_written());
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(word) && line.size() <= 68) return line.substr(0, line.find_last_not_of(" \t\r") + 1);
  }
  return word + "imize the objective";
}

}  // namespace

std::string plot_solution(const ExpressionProblem& problem, const Solution& solution) {
  if (const std::optional<Problem> polynomial = problem.polynomial()) return plot_solution(*polynomial, solution);
  const StandardArithmetic arithmetic;
  if (band_of(problem))
    return to_svg(fmt::format("{}: {}", objective_line(problem), to_string(solution.status)),
                  {gain_panel(problem, solution)});
  // After a time limit, the feasible set may be just as slow.
  const std::vector<FeasiblePart> parts =
      solution.stop_reason == StopReason::time_limit ? std::vector<FeasiblePart>() : feasible_set(problem).parts;
  const std::vector<Rational> places = solution.at ? std::vector{*solution.at} : solution.rational_points;
  const std::optional<Range> decades = shown_decades(parts, places);
  Range x = decades.value_or(shown_range(parts, places)).padded(Rational(1, 32));
  Table table = tabulate_objective(problem, parts, x);
  // On a ray, decades suit a gain that dies away, but not a function that grows or changes sign.
  const bool dies_away =
      calls_for_logarithms(table.heights) && table.values.back() < table.heights[table.heights.size() / 2];
  if (decades && !parts.back().to && !dies_away) {
    x = shown_range(parts, places).padded(Rational(1, 32));
    table = tabulate_objective(problem, parts, x);
  }
  for (const Rational& point : solution.rational_points) pass_through(table, x, point, solution.rational_value);
  const bool is_logarithmic = calls_for_logarithms(table.heights) && x.is_logarithmic &&
                              (solution.status != Status::optimal || solution.rational_value > 0);
  Range y = is_logarithmic ? Range{table.heights.front(), table.heights.back(), true} : shown_heights(table.heights);
  if (solution.status == Status::optimal) y.include(solution.rational_value);
  Panel panel(x, y.padded(Rational(1, 8)), variable_name(problem));
  panel.shade(parts, parts.empty() ? "" : "feasible");
  panel.draw_broken(table.values, {objective_color}, "objective");
  panel.show_optimum(solution, problem.sense());
  return to_svg(fmt::format("{}: {}", objective_line(problem), to_string(solution.status)), {panel});
}

}  // namespace atomopt
