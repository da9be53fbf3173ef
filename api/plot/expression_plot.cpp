// The plot of a problem with expressions.
#include <fmt/format.h>

#include <algorithm>
#include <atomopt/plot.hpp>
#include <sstream>

#include "api/plot/chart.hpp"
#include "duals/expression_prover.hpp"
#include "model/arithmetic.hpp"
#include "model/text/writer.hpp"

namespace atomopt {
namespace {

constexpr int plot_steps = 1280;

/// The feasible set if it is bounded; else its ends and the optimal points, with room toward each open side.
Range shown_range(const std::vector<FeasiblePart>& parts, const Solution& solution) {
  std::vector<Rational> places = solution.rational_points;
  if (solution.at) places.push_back(*solution.at);
  for (const FeasiblePart& part : parts) {
    if (part.from) places.push_back(*part.from);
    if (part.to) places.push_back(*part.to);
  }
  if (places.empty()) places = {0};
  Range range{std::ranges::min(places), std::ranges::max(places)};
  const Rational room = range.width() > 0 ? range.width() : range.from == 0 ? Rational(5) : 2 * abs(range.from);
  const bool is_bounded_point = range.width() == 0 && !parts.empty() && parts.front().is_point;
  if (parts.empty() || !parts.front().from || is_bounded_point) range.from -= room;
  if (parts.empty() || !parts.back().to || is_bounded_point) range.to += room;
  return range;
}

struct Table {
  std::vector<std::optional<Rational>> values;
  /// Those at feasible points, or all if there are none. Ascending.
  std::vector<Rational> heights;
};

/// The bits rise until the errors vanish beside the spread of the values, so that a tiny function is a curve too.
Table tabulate_objective(const ExpressionProblem& problem, const Range& x) {
  Watch watch;
  const ScalarProblem scalar(problem, watch);
  for (long bits = 128;; bits *= 4) {
    Table table;
    std::vector<Rational> all;
    std::vector<Rational> errors;
    for (int k = 0; k <= plot_steps; ++k) {
      const auto [is_feasible, minimand] = value_at(scalar, x.from + x.width() * k / plot_steps, bits, watch);
      const auto [lower, upper] = minimand.in_sense(problem.sense());
      table.values.push_back(upper ? lower : std::nullopt);
      if (!lower || !upper) continue;
      all.push_back(*lower);
      errors.push_back(*upper - *lower);
      if (is_feasible) table.heights.push_back(*lower);
    }
    if (table.heights.size() < 2) table.heights = std::move(all);
    std::ranges::sort(table.heights);
    constexpr long most_bits = 8192;
    if (errors.empty() || bits >= most_bits ||
        4096 * std::ranges::max(errors) <= table.heights.back() - table.heights.front())
      return table;
  }
}

/// A pole would flatten all the rest, so the few values that lie far from the others are left out.
Range shown_heights(const std::vector<Rational>& ascending) {
  if (ascending.empty()) return Range::of(0);
  const Range most =
      Range{ascending[ascending.size() / 10], ascending[ascending.size() - 1 - ascending.size() / 10]}.padded(2);
  return {std::max(most.from, ascending.front()), std::min(most.to, ascending.back())};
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
  // After a time limit, the feasible set may be just as slow.
  const std::vector<FeasiblePart> parts =
      solution.stop_reason == StopReason::time_limit ? std::vector<FeasiblePart>() : feasible_set(problem).parts;
  const Range x = shown_range(parts, solution).padded(Rational(1, 32));
  const Table table = tabulate_objective(problem, x);
  Range y = shown_heights(table.heights);
  if (solution.status == Status::optimal) y.include(solution.rational_value);
  Chart chart(x, y.padded(Rational(1, 8)), variable_name(problem));
  chart.shade(parts, parts.empty() ? "" : "feasible");
  chart.draw_broken(table.values, {objective_color}, "objective");
  chart.show_optimum(solution, problem.sense());
  return to_svg(fmt::format("{}: {}", objective_line(problem), to_string(solution.status)), {chart});
}

}  // namespace atomopt
