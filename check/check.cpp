// The public calls: read a proof, verify it, and say what it establishes.
#include <algorithm>

#include "check/chart_builder.hpp"
#include "check/charts.hpp"
#include "check/checker.hpp"
#include "check/designs.hpp"
#include "check/one_period.hpp"
#include "check/responses.hpp"
#include "model/expression/pieces.hpp"
#include "model/numbers/numbers.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/miscalculation.hpp"

namespace atomopt {
namespace {

/// Enough to print a decimal with this many bits in full.
int digits_for(const Rational& value) {
  return static_cast<int>(std::clamp(height_bits(value) / 3 + 2, 17L, 1000000L));
}

CheckResult accepted(std::string status, const Interval& interval = {}, int digits = 17) {
  return {true, "", std::move(status), interval.lower_text(digits), interval.upper_text(digits)};
}

/// The infimum over all pieces is the least of theirs.
Claim claim_of_parts(const PiecewiseProof& proof) {
  Claim whole;
  for (const Proof& each : proof.parts) {
    Claim part = claim_of(each.content());
    if (part.status == Status::unbounded) return part;
    if (part.status != Status::optimal) continue;
    const Interval& before = whole.status == Status::optimal ? whole.bounds : part.bounds;
    whole = {Status::optimal, {std::min(before.lower, part.bounds.lower), std::min(before.upper, part.bounds.upper)}};
  }
  return whole;
}

template <class AnyProblem>
void verify_with_places(const AnyProblem& problem, const Proof::Content& content, Watch& watch) {
  if (!content.places) return verify_value(problem, content, watch, nullptr);
  const Interval bounds = claim_of(content).bounds;
  require(bounds.upper && bounds.lower <= bounds.upper, "only an optimum has places, and its bounds must be in order");
  Lows lows{bounds.upper.value()};
  verify_value(problem, content, watch, &lows);
  std::optional<Chart> sublevel;
  if (const std::optional<ChartPart>& part = content.places->sublevel)
    sublevel = chart_of(sublevel_problem(as_expressions(problem), lows.upper), Topic::feasible, {*part}, watch);
  require_within_places(remaining_lows(lows, sublevel ? &*sublevel : nullptr), *content.places);
}

Period verify_on_window(const ExpressionProblem& problem, const PeriodWindow& window, const Proof::Content& content,
                        Watch& watch) {
  require(!window.drops_objective || claim_of(content).status == Status::infeasible,
          "only a proof of infeasibility may leave the objective out");
  ExpressionProblem repeating = window.drops_objective ? constraints_alone(problem) : problem;
  if (window.drops_span)
    repeating = without_span(repeating, window.extent.to.value_or(0) - window.extent.from.value_or(0), watch);
  Period period = required_period(repeating, Period::Of::values, watch);
  verify_with_places(on_window(repeating, period, window.extent), content, watch);
  return period;
}

/// A part that lies above the upper bound of the whole has no say. The places of another are for a bound no lower.
std::optional<std::vector<Extent>> places_of(const Proof::Content& content, const Rational& upper) {
  // A storage rules out no frequency.
  if (std::holds_alternative<ResponseProof>(content.proof)) return std::vector{Extent()};
  const auto* whole = std::get_if<PiecewiseProof>(&content.proof);
  if (whole == nullptr) return content.places ? std::optional(content.places->extents) : std::nullopt;
  std::vector<Extent> all;
  for (const Proof& part : whole->parts) {
    const std::optional<Rational> lower = claim_of(part.content()).bounds.lower;
    if (!lower || *lower > upper) continue;
    const std::optional<std::vector<Extent>> own = places_of(part.content(), upper);
    if (!own) return std::nullopt;
    all.insert(all.end(), own->begin(), own->end());
  }
  return united(std::move(all));
}

CheckResult judge_lists(const ExpressionProblem& problem, const ChartProof& proof) {
  Watch watch;
  verify(problem, proof, watch);
  Lists lists = lists_of(proof.claim, proof.topic);
  std::optional<Period> period;
  if (proof.is_periodic) {
    period = if_listable(required_period(charted_problem(problem, proof.topic), repeating_in(proof.topic), watch));
    if (!period) throw PastLimit{"the period is past the limits for a list"};
    keep_one_period(lists, *period);
  }
  CheckResult result = accepted(std::string(status_of(proof.claim, proof.topic, lists)));
  result.listing = topic_names.at(static_cast<int>(proof.topic));
  result.lists = std::move(lists);
  if (period) result.period = period->length();
  return result;
}

template <class AnyProblem>
CheckResult judge_as_it_stands(const AnyProblem& problem, const Proof::Content& content) {
  if (const auto* chart = std::get_if<ChartProof>(&content.proof)) return judge_lists(as_expressions(problem), *chart);
  Watch watch;
  std::optional<Rational> period;
  if (content.window) {
    period = verify_on_window(as_expressions(problem), *content.window, content, watch).length();
  } else {
    verify_with_places(problem, content, watch);
  }
  const auto [status, bounds] = claim_of(content);
  CheckResult result = accepted(std::string(to_string(status)), bounds.in_sense(problem.sense()),
                                std::max(digits_for(bounds.lower.value_or(0)), digits_for(bounds.upper.value_or(0))));
  if (bounds.upper) result.places = places_of(content, *bounds.upper);
  result.period = std::move(period);
  return result;
}

CheckResult judge(const Problem& problem, const Proof::Content& content) {
  return judge_as_it_stands(problem, content);
}

CheckResult judge(const ExpressionProblem& problem, const Proof::Content& content) {
  const std::optional<ExpressionProblem> summed = content.sums_cosines ? with_cosines_summed(problem) : std::nullopt;
  return judge_as_it_stands(summed ? *summed : problem, content);
}

CheckResult judge(const MultivariateProblem& problem, const Proof::Content& content) {
  const auto* proof = std::get_if<LagrangianProof>(&content.proof);
  require(proof != nullptr, "this is a proof for a problem in one variable");
  Watch watch;
  verify(problem, *proof, watch);
  return proof->lower ? accepted("bounded", Interval{proof->lower}.in_sense(problem.sense())) : accepted("infeasible");
}

CheckResult judge(const DesignProblem& problem, const Proof::Content& content) {
  const auto* proof = std::get_if<DesignProof>(&content.proof);
  if (proof == nullptr) throw Rejected{"this is no proof of a design"};
  Watch watch;
  verify(problem, *proof, watch);
  const bool has_bounds = proof->status == DesignStatus::optimal || proof->status == DesignStatus::feasible;
  return accepted(std::string(to_string(proof->status)),
                  has_bounds ? Interval{proof->lower, proof->upper}.in_sense(problem.sense()) : Interval(),
                  std::max(digits_for(proof->lower), digits_for(proof->upper)));
}

/// Nothing that a proof makes go wrong is thrown.
template <class Work>
CheckResult rejecting(Work work) {
  const StandardArithmetic arithmetic;
  CheckResult result;
  try {
    return work();
  } catch (const Rejected& rejected) {
    result.failure = rejected.what();
  } catch (const Miscalculation& fault) {
    result.failure = fault.what();
  } catch (const InputError& past_a_limit) {
    result.failure = past_a_limit.what();
    result.past_limit = true;
  }
  return result;
}

}  // namespace

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::infeasible:
      return "infeasible";
    case Status::unbounded:
      return "unbounded";
    case Status::undecided:
      break;
  }
  return "undecided";
}

Claim claim_of(const Proof::Content& content) {
  if (const auto* parts = std::get_if<PiecewiseProof>(&content.proof)) return claim_of_parts(*parts);
  if (const auto* proof = std::get_if<ExpressionProof>(&content.proof))
    return {proof->status, proof->status == Status::optimal ? Interval{proof->lower, proof->upper} : Interval()};
  if (const auto* proof = std::get_if<ResponseProof>(&content.proof))
    return {proof->status, proof->status == Status::optimal ? Interval{proof->lower, proof->upper} : Interval()};
  require(std::holds_alternative<UnivariateProof>(content.proof), "this is no proof of an optimum in one variable");
  const auto& proof = std::get<UnivariateProof>(content.proof);
  if (proof.unbounded_direction != 0) return {Status::unbounded};
  return proof.optimum ? Claim{Status::optimal, {proof.optimum->lower, proof.optimum->upper}} : Claim();
}

void verify_value(const Problem& problem, const Proof::Content& content, Watch& watch, Lows* lows) {
  if (const auto* proof = std::get_if<ExpressionProof>(&content.proof);
      proof != nullptr && proof->powers == Powers::kept)
    return verify(as_expressions(problem), *proof, watch, lows);
  require(!std::holds_alternative<LagrangianProof>(content.proof),
          "this is a proof for a problem in several variables");
  require(!std::holds_alternative<DesignProof>(content.proof), "this is the proof of a design");
  const auto* proof = std::get_if<UnivariateProof>(&content.proof);
  require(proof != nullptr, "this is a proof for a problem with expressions");
  verify(problem, *proof, watch, lows);
}

void verify_value(const ExpressionProblem& problem, const Proof::Content& content, Watch& watch, Lows* lows) {
  if (const auto* proof = std::get_if<ResponseProof>(&content.proof)) {
    require(lows == nullptr, "a matrix inequality shows no places");
    return verify(problem, *proof, watch);
  }
  const auto* pieces = std::get_if<PiecewiseProof>(&content.proof);
  require((pieces != nullptr) == (pieces_of(problem) != nullptr),
          "a proof has parts exactly if its objective is piecewise");
  if (pieces != nullptr) {
    require(pieces->parts.size() == pieces_of(problem)->functions.size(),
            "the proof does not have one part for each piece");
    for (int index = 0; index < count(pieces->parts); ++index)
      within_piece(
          index, [&] { verify_with_places(on_piece(problem, index), pieces->parts[index].content(), watch); }, "part");
    return;
  }
  if (const auto* proof = std::get_if<ExpressionProof>(&content.proof)) return verify(problem, *proof, watch, lows);
  const std::optional<Problem> polynomial = problem.polynomial();
  if (!polynomial) throw Rejected{"this is a proof for a problem with polynomials only"};
  verify_value(*polynomial, content, watch, lows);
}

Interval Interval::in_sense(Sense sense) const {
  const auto negated = [](const std::optional<Rational>& value) {
    return value ? std::optional(-*value) : std::nullopt;
  };
  return sense == Sense::minimize ? *this : Interval{negated(upper), negated(lower)};
}

CheckResult check(const Problem& problem, std::string_view proof) {
  return rejecting([&] { return judge(problem, read_proof(proof)); });
}

CheckResult check(const ExpressionProblem& problem, std::string_view proof) {
  return rejecting([&] { return judge(problem, read_proof(proof)); });
}

CheckResult check(const MultivariateProblem& problem, std::string_view proof) {
  return rejecting([&] { return judge(problem, read_proof(proof)); });
}

CheckResult check(const DesignProblem& problem, std::string_view proof) {
  return rejecting([&] { return judge(problem, read_proof(proof)); });
}

CheckResult check_text(std::string_view problem, std::string_view proof, std::string_view file) {
  Proof::Content content;
  CheckResult read = rejecting([&] {
    content = read_proof(proof);
    return accepted("");
  });
  if (!read.accepted) return read;
  const auto judged = [&](const auto& parsed) { return rejecting([&] { return judge(parsed, content); }); };
  if (std::holds_alternative<DesignProof>(content.proof)) return judged(parse_design(problem, file));
  if (const auto* chart = std::get_if<ChartProof>(&content.proof)) {
    constexpr std::array readers{parse_expression_constraints, parse_equation, parse_function};
    return judged(readers.at(static_cast<int>(chart->topic))(problem, file));
  }
  return std::holds_alternative<LagrangianProof>(content.proof) ? judged(parse_multivariate_problem(problem, file))
                                                                : judged(parse_expression_problem(problem, file));
}

}  // namespace atomopt
