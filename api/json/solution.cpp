// The JSON of solve, check and certify.
#include <algorithm>

#include "api/json/fields.hpp"
#include "api/wording.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {

namespace {

json::Raw duals_json(const std::vector<DualResult>& duals) {
  return json::list(duals, [](const DualResult& dual) { return dual_fields(dual, DualOptions().digits).raw(); });
}

void add_moment_steps(json::Object& object, const MomentSteps& steps) {
  std::vector<Rational> points(steps.candidates.size());
  std::ranges::transform(steps.candidates, points.begin(), &MomentCandidate::point);
  std::vector<json::Raw> entries = json::distinct(points);
  for (int k = 0; k < count(entries); ++k) {
    const MomentCandidate& candidate = steps.candidates[k];
    json::Object entry;
    entry.add("point", entries[k]).add("value", candidate.value).add("weight", candidate.weight);
    entries[k] = entry.add("verdict", to_string(candidate.verdict)).add("duals", duals_json(candidate.duals)).raw();
  }
  object.add("order", steps.order).add("closed", steps.closed).add("atoms", atoms_json(steps.atoms.atoms));
  object.add("candidates", entries);
}

}  // namespace

void add_stop_reason(json::Object& object, StopReason reason) {
  if (reason != StopReason::none) object.add("stop_reason", to_string(reason));
}

void add_fields(json::Object& object, const Solution& solution) {
  object.add("status", to_string(solution.status));
  if (!solution.reason.empty()) object.add("reason", solution.reason);
  add_stop_reason(object, solution.stop_reason);
  if (solution.effort.fallbacks > 0) object.add("fallbacks", solution.effort.fallbacks);
  if (!solution.route.empty()) object.add("route", solution.route);
  if (solution.period) object.add("period", *solution.period);
  if (solution.at) object.add("at", *solution.at);
  if (!solution.at_infinity.empty()) object.add("at_infinity", solution.at_infinity);
  if (solution.status == Status::infeasible || solution.status == Status::unbounded) return;
  object.add_text("lower", solution.lower).add_text("upper", solution.upper);
  if (solution.rational_points.empty() && solution.status != Status::optimal) return;
  object.add("value", solution.rational_value)
      .add("points", json::distinct(solution.rational_points))
      .add("attained", solution.attained);
  if (!solution.optimal_intervals.empty())
    object.add("optimal_intervals", parts_json(solution.optimal_intervals).intervals);
  if (solution.more_points) object.add("more_points", true);
  if (solution.estimated_points) object.add("estimated_points", true);
  if (solution.isolated_matrix_point) object.add("isolated_matrix_point", true);
  if (!solution.identity.empty()) object.add("identity", solution.identity);
}

std::string to_json(const Solution& solution) {
  const StandardArithmetic arithmetic;
  json::Object object;
  add_fields(object, solution);
  if (solution.moments) add_moment_steps(object, *solution.moments);
  return object.text();
}

std::string to_json(const CheckResult& result) {
  json::Object object;
  if (!result.accepted)
    return object.add("status", "rejected").add("reason", result.failure).add("past_limit", result.past_limit).text();
  object.add("status", result.status).add_text("lower", result.lower).add_text("upper", result.upper);
  if (result.period) object.add("period", *result.period);
  if (result.places) object.add("places", extents_json(*result.places));
  if (!result.listing.empty()) add_lists(object.add("listing", result.listing), result.listing, result.lists);
  return object.text();
}

std::string to_json(const Certification& result) {
  const StandardArithmetic arithmetic;
  json::Raw refined{json::of(result.refined_point)};
  std::optional<std::vector<json::Raw>> interval;
  if (result.refined_point && result.minimum_on) {
    const auto numbers = json::distinct({result.minimum_on->first, *result.refined_point, result.minimum_on->second});
    refined = numbers[1];
    interval = {numbers[0], numbers[2]};
  }
  json::Object object;
  object.add("verdict", to_string(result.verdict)).add("within", result.within).add("gap", result.gap);
  object.add("refined_point", refined)
      .add("better_point", json::Raw{result.better_point ? to_full_decimal(*result.better_point) : "null"})
      .add("minimum_on", interval)
      .add("minimizer_nearby", result.minimizer_nearby);
  if (result.duals) object.add("duals", duals_json(*result.duals));
  return object.add("solution", json::Raw{to_json(result.solution)}).text();
}

}  // namespace atomopt
