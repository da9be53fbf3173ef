// The plot of a problem with expressions.
#include <fmt/format.h>

#include <algorithm>
#include <atomopt/plot.hpp>
#include <cmath>
#include <sstream>

#include "api/plot/panel.hpp"
#include "model/expression/pieces.hpp"
#include "model/support/arithmetic.hpp"
#include "provers/balls/ball_prover.hpp"
#include "provers/levels/spectral_values.hpp"
#include "text/writer.hpp"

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

/// Enclosures of the minimand, or estimates if it is an eigenvalue or a norm.
class MinimandValues {
 public:
  explicit MinimandValues(const ExpressionProblem& problem) : problem_(problem) {}

  PointValue at(const Rational& x, long bits) {
    const Pieces* pieces = pieces_of(problem_);
    const int index = pieces != nullptr ? pieces->index_at(x) : 0;
    if (std::exchange(piece_, index) != index) prepare(pieces != nullptr ? on_piece(problem_, index) : problem_);
    PointValue value = value_at(scalar_.value(), x, bits, watch_);
    if (estimates_) value.bounds.lower = value.bounds.upper = estimates_->at(x);
    return value;
  }

 private:
  void prepare(const ExpressionProblem& problem) {
    const bool is_spectral = has_spectral_objective(problem);
    scalar_.emplace(is_spectral ? spectral_domain(problem) : problem, watch_);
    if (is_spectral) estimates_.emplace(problem, 64, watch_);
  }

  const ExpressionProblem& problem_;
  Watch watch_;
  std::optional<int> piece_;
  std::optional<ScalarProblem> scalar_;
  std::optional<SpectralValues> estimates_;
};

/// The bits rise until the errors vanish beside the spread of the values, so that a tiny function is a curve too.
Table tabulate_objective(const ExpressionProblem& problem, const Range& x) {
  MinimandValues values(problem);
  for (long bits = 128;; bits *= 4) {
    Table table;
    std::vector<Rational> all;
    std::vector<Rational> errors;
    for (int k = 0; k <= plot_steps; ++k) {
      const auto [is_feasible, minimand] = values.at(x.at(Rational(k, plot_steps)), bits);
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

/// The positive numbers that a feasible set spans, if they are many decades. A ray gets some around the optimum.
std::optional<Range> shown_decades(const std::vector<FeasiblePart>& parts, const Solution& solution) {
  if (parts.empty() || !parts.front().from || *parts.front().from < 0) return std::nullopt;
  std::vector<Rational> places = solution.rational_points;
  if (solution.at) places.push_back(*solution.at);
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

/// A narrow peak falls between two samples.
void pass_through_optima(Table& table, const Range& x, const Solution& solution) {
  for (const Rational& point : solution.rational_points) {
    table.values[std::lround(std::clamp(x.share_at(point), 0.0, 1.0) * plot_steps)] = solution.rational_value;
  }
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
  const std::optional<Range> decades = shown_decades(parts, solution);
  Range x = decades.value_or(shown_range(parts, solution)).padded(Rational(1, 32));
  Table table = tabulate_objective(problem, x);
  // On a ray, decades suit a gain that dies away, but not a function that grows or changes sign.
  const bool dies_away =
      calls_for_logarithms(table.heights) && table.values.back() < table.heights[table.heights.size() / 2];
  if (decades && !parts.back().to && !dies_away) {
    x = shown_range(parts, solution).padded(Rational(1, 32));
    table = tabulate_objective(problem, x);
  }
  pass_through_optima(table, x, solution);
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
