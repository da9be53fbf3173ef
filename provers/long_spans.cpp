// The attempt for waves between bounds that are many periods apart.
#include "check/one_period.hpp"
#include "provers/attempts.hpp"

namespace atomopt {
namespace {

/// Below this, following each turn takes about a second, and gives each minimizer a place of its own in the proof.
constexpr int least_turns_in_a_span = 2000;
constexpr int least_periods_in_a_span = 16;
constexpr int most_repeated_points = 100'000;
/// As log2 of the periods from 0. Further out, the rounding of the period would move the points.
constexpr long most_repeated_exponent = 64;

/// The middle of the widest gap between the minimizers of a period. Nothing if optimal intervals leave none.
std::optional<Rational> cut_between(const Minimizers& where) {
  const Rational& period = where.period.value();
  std::optional<Rational> cut;
  Rational widest;
  Rational before = where.points.back() - period;
  for (const Rational& point : where.points) {
    const Rational middle = (std::exchange(before, point) + point) / 2;
    const Rational image = middle < 0 ? middle + period : middle;
    const bool is_optimal = std::ranges::any_of(where.intervals, [&](const FeasiblePart& part) {
      return part.from <= image && (!part.to || image <= part.to);
    });
    if (is_optimal || point - middle <= widest) continue;
    widest = point - middle;
    cut = middle;
  }
  return cut;
}

void append_shifted(Minimizers& all, const Minimizers& more, const Rational& shift) {
  for (const Rational& point : more.points) all.points.emplace_back(point + shift);
  for (FeasiblePart part : more.intervals) {
    part.from.value() += shift;
    part.to.value() += shift;
    all.intervals.push_back(std::move(part));
  }
  all.has_more = all.has_more || more.has_more;
}

/// Lists the minimizers between images of a cut. Near the ends of the span, where one may lie on a bound or just beyond
/// it, the problem is solved as it stands.
struct SpanLister {
  Minimizers part_near_zero() const {
    Minimizers some = in_periods(problem, cut_before(std::clamp<Rational>(0, span.from, span.to - period)), 2);
    some.has_more = true;
    return some;
  }

  Minimizers all() const {
    const Rational first = cut_before(span.from);
    const Rational last = cut_before(span.to - period);
    const Rational central = cut_before(0);
    const Minimizers repeated = in_periods(on_line, central, 1);
    Minimizers found = in_periods(problem, first, 2);
    for (Rational start = first + 2 * period; start < last; start += period) {
      request.watch.poll();
      append_shifted(found, repeated, start - central);
    }
    append_shifted(found, in_periods(problem, last, 2), 0);
    return found;
  }

  Rational cut_before(const Rational& x) const {
    return cut + round_to_grid((x - cut) / period, 0, Rounding::down) * period;
  }

  /// A whole period of these must lie within the bounds, so that the optimum is that of the span.
  Minimizers in_periods(ExpressionProblem part, const Rational& start, int periods) const {
    const long grid = binary_exponent(period) - seam_bits;
    const Rational from = round_to_grid(start, grid, Rounding::down);
    const Rational to = round_to_grid(start + periods * period, grid, Rounding::up);
    part.subject_to(Expression::variable() >= from).subject_to(Expression::variable() <= to);
    Request own{request.tolerance, request.effort, request.watch};
    Outcome outcome = prove(part, own);
    request.note(outcome.claim());
    // A cut is no minimizer of the span, even if its value is within the tolerance.
    std::erase_if(outcome.where.points, [&](const Rational& point) { return point == from || point == to; });
    return std::move(outcome.where);
  }

  const ExpressionProblem& problem;
  const ExpressionProblem& on_line;
  const BoundedSpan& span;
  Rational period;
  Rational cut;
  Prove prove;
  Request& request;
};

}  // namespace

std::optional<Outcome> prove_on_span(const ExpressionProblem& problem, const ScalarProblem& scalar, Prove prove,
                                     Request& request) {
  Watch& watch = request.watch;
  const std::optional<BoundedSpan> span = BoundedSpan::of(scalar, watch);
  const std::optional<WavePeriod> waves = span ? waves_of(scalar).period(watch) : std::nullopt;
  if (!span || !waves) return std::nullopt;
  const Rational length = waves->length();
  const Rational periods = (span->to - span->from) / length;
  if (periods < least_periods_in_a_span || periods * waves->turns < least_turns_in_a_span) return std::nullopt;
  const ExpressionProblem on_line = without_span(problem, 2 * length, watch);
  const std::optional<Period> period = if_listable(Period::of({on_line, watch}, Period::Of::values, watch));
  if (!period) return std::nullopt;

  Outcome outcome = prove_on_period(on_line, *period, prove, request);
  outcome.content.window.value().drops_span = true;
  Minimizers& where = outcome.where;
  if (outcome.claim().status != Status::optimal) {
    const Rational inside = std::clamp<Rational>(0, span->from + length, span->to - 3 * length);
    for (Rational& pole : where.points) pole += round_to_grid(inside / length, 0, Rounding::up) * length;
    where.period.reset();
    return outcome;
  }
  const std::optional<Rational> cut = cut_between(where);
  if (!cut) return std::nullopt;
  const SpanLister lister{problem, on_line, *span, length, *cut, prove, request};
  const bool is_listable = !where.has_more && periods * count(where.points) <= most_repeated_points &&
                           abs(span->from) < length * power_of_two(most_repeated_exponent);
  where = is_listable ? lister.all() : lister.part_near_zero();
  return outcome;
}

}  // namespace atomopt
