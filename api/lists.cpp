// extrema, roots and feasible_set: three readings of a chart.
#include <atomopt/lists.hpp>
#include "api/solution.hpp"
#include "check/chart_builder.hpp"
#include "check/charts.hpp"
#include "check/one_period.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/miscalculation.hpp"
#include "provers/estimates.hpp"
#include "provers/route.hpp"

namespace atomopt {
namespace {

template <class Result>
void set_reason(Result& result, const Stopped& cause) {
  result.stop_reason = cause.reason;
  result.reason = cause.message;
}

/// fill(result, problem, chart, lists, watch) says whether the answer is decided. If not, the result gets the reason.
template <class Result, class Fill>
Result from_chart(const ExpressionProblem& given, Topic topic, const Control& control, Fill fill) {
  const StandardArithmetic arithmetic;
  const std::optional<ExpressionProblem> summed = with_cosines_summed(given);
  const ExpressionProblem& problem = summed ? *summed : given;
  const ExpressionProblem charted = charted_problem(problem, topic);
  Watch watch(control);
  try {
    const Watch::Scope scope(watch);
    ChartFindings found = find_whole_chart(charted, topic, watch);
    Lists lists = lists_of(found.proof.claim, topic);
    Result result;
    if (found.period) {
      keep_one_period(lists, *found.period);
      result.period = found.period->length();
    }
    if (!fill(result, problem, found.proof.claim, lists, watch)) set_reason(result, found.doubt.value());
    result.open = std::move(lists.open);
    result.proof =
        Proof(std::make_shared<Proof::Content>(Proof::Content{std::move(found.proof), {}, {}, summed.has_value()}));
    return result;
  } catch (...) {
    Result stopped;
    set_reason(stopped, cause_of_failure());
    return stopped;
  }
}

/// True if it is decided.
bool set_status(Listing& listing, const Chart& chart, Topic topic, const Lists& lists) {
  for (const ListStatus status : {ListStatus::complete, ListStatus::infeasible}) {
    if (to_string(status) == status_of(chart, topic, lists)) listing.status = status;
  }
  return listing.status != ListStatus::undecided;
}

/// Whether the values on this side of the range may be taken on a level gap, or only approached.
bool has_unlisted_end(const Chart& chart, Sense sense) {
  for (int k = 0; k < count(chart.gaps); ++k) {
    const Mark gap = chart.gaps[k];
    const bool ends_on_the_right = (gap == Mark::falling) == (sense == Sense::minimize);
    const int end = ends_on_the_right ? k : k - 1;
    const bool is_limit = end < 0 || end == count(chart.points) || !is_inside(chart.points[end].mark) ||
                          (ends_on_the_right ? chart.points[end].jumps : chart.points[end].jumps_after);
    if (gap == Mark::level || (is_inside(gap) && is_limit)) return true;
  }
  return false;
}

/// An end of the range: the best listed value, unless `solve` finds a better one. Throws Stopped if that is undecided.
std::optional<Rational> end_of_range(const ExpressionProblem& problem, Sense sense, const Chart& chart,
                                     const std::vector<ListedPoint>& points, Watch& watch) {
  const int sign = sense == Sense::minimize ? 1 : -1;
  std::optional<Rational> least;
  for (const ListedPoint& point : points) least = std::min(least.value_or(sign * point.value), sign * point.value);
  if (!has_unlisted_end(chart, sense)) return sign * least.value();
  ExpressionProblem sided(sense, problem.objective());
  for (const Alternatives& constraint : problem.constraints()) sided.subject_to(constraint);
  Effort effort;
  Request request{SolveOptions().tolerance, effort, watch};
  request.needs_places = false;
  const Outcome outcome = prove(sided, request);
  const auto [status, bounds] = outcome.claim();
  if (status == Status::unbounded) return std::nullopt;
  confirm(status == Status::optimal &&
              (!least || bounds.lower <= *least + abs(*least) * request.tolerance + least_told_from_zero()),
          "the range");
  if (least && *least <= bounds.upper) return sign * *least;
  // The value of a limit is taken at a rounded point.
  const std::vector<Rational> plain = short_numbers_near(outcome.value, abs(outcome.value) * power_of_two(-50));
  return sign * (plain.empty() ? outcome.value : plain.front());
}

std::optional<Extent> range_of_values(const ExpressionProblem& problem, const Chart& chart, const Lists& lists,
                                      Watch& watch) {
  try {
    return Extent{end_of_range(problem, Sense::minimize, chart, lists.minima, watch),
                  end_of_range(problem, Sense::maximize, chart, lists.maxima, watch)};
  } catch (const Stopped& /*and_the_lists_still_hold*/) {
    return std::nullopt;
  }
}

}  // namespace

Extrema extrema(const ExpressionProblem& problem, const ListOptions& options) {
  return from_chart<Extrema>(
      problem, Topic::extrema, options.control,
      [](Extrema& result, const ExpressionProblem& summed, const Chart& chart, Lists& lists, Watch& watch) {
        const bool is_decided = set_status(result, chart, Topic::extrema, lists);
        add_values(summed, lists, find_chart, watch);
        if (result.status == ListStatus::complete) result.range = range_of_values(summed, chart, lists, watch);
        result.minima = std::move(lists.minima);
        result.maxima = std::move(lists.maxima);
        result.flat = std::move(lists.parts);
        return is_decided;
      });
}

Roots roots(const ExpressionProblem& problem, const ListOptions& options) {
  return from_chart<Roots>(
      problem, Topic::roots, options.control,
      [](Roots& result, const ExpressionProblem& /*summed*/, const Chart& chart, Lists& lists, Watch& /*watch*/) {
        result.roots = std::move(lists.roots);
        result.intervals = std::move(lists.parts);
        return set_status(result, chart, Topic::roots, lists);
      });
}

FeasibleSet feasible_set(const ExpressionProblem& problem, const FeasibleOptions& options) {
  return from_chart<FeasibleSet>(
      problem, Topic::feasible, options.control,
      [](FeasibleSet& result, const ExpressionProblem& summed, const Chart& chart, Lists& lists, Watch& watch) {
        std::optional<std::vector<FeasiblePart>> whole =
            lists.open.empty() ? std::move(lists.parts) : estimated_feasible_set(summed, chart, watch);
        result.decided = whole.has_value();
        result.parts = std::move(whole ? *whole : lists.parts);
        return result.decided;
      });
}

Extrema extrema(const Problem& problem, const ListOptions& options) {
  return extrema(as_expressions(problem), options);
}
Roots roots(const Problem& problem, const ListOptions& options) { return roots(as_expressions(problem), options); }
FeasibleSet feasible_set(const Problem& problem, const FeasibleOptions& options) {
  return feasible_set(as_expressions(problem), options);
}

}  // namespace atomopt
