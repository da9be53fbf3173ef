// The JSON of extrema, roots and feasible.
#include <atomopt/json.hpp>
#include "api/json/fields.hpp"
#include "api/wording.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {
namespace {

constexpr int outer_digits = 17;

enum class Detail { none, value, crosses };

json::Raw points_json(const std::vector<ListedPoint>& points, Detail detail) {
  std::vector<Extent> brackets;
  brackets.reserve(points.size());
  for (const ListedPoint& point : points) brackets.push_back({point.from, point.to});
  const auto ends = outer_decimals(brackets, outer_digits);
  std::vector<json::Raw> entries = json::distinct(positions_of(points));
  for (int k = 0; k < count(points); ++k) {
    json::Object entry;
    entry.add("point", entries[k]);
    if (detail == Detail::value) entry.add("value", points[k].value);
    entry.add("from", json::Raw{'"' + ends[k].first + '"'}).add("to", json::Raw{'"' + ends[k].second + '"'});
    if (detail == Detail::crosses) entry.add("crosses", points[k].crosses);
    entries[k] = entry.raw();
  }
  return {json::of(entries)};
}

void add_extrema(json::Object& object, const std::vector<ListedPoint>& minima, const std::vector<ListedPoint>& maxima,
                 const std::vector<FeasiblePart>& flat, Detail detail) {
  object.add("minima", points_json(minima, detail))
      .add("maxima", points_json(maxima, detail))
      .add("flat", parts_json(flat).intervals);
}

void add_roots(json::Object& object, const std::vector<ListedPoint>& roots,
               const std::vector<FeasiblePart>& intervals) {
  object.add("roots", points_json(roots, Detail::crosses)).add("intervals", parts_json(intervals).intervals);
}

void add_feasible_parts(json::Object& object, const std::vector<FeasiblePart>& parts) {
  const auto [intervals, points] = parts_json(parts);
  object.add("intervals", intervals).add("points", points);
}

template <class Result>
std::string with_doubts(json::Object& object, const Result& result) {
  if (result.period) object.add("period", *result.period);
  if (!result.open.empty() || !std::same_as<Result, FeasibleSet>) object.add("open", extents_json(result.open));
  if (!result.reason.empty()) object.add("reason", result.reason);
  add_stop_reason(object, result.stop_reason);
  return object.text();
}

}  // namespace

PartsJson parts_json(const std::vector<FeasiblePart>& parts) {
  std::vector<json::Raw> intervals;
  std::vector<json::Raw> points;
  const auto ends = end_texts(parts, json::distinct);
  const auto number = [&](const std::optional<Rational>& end) { return end ? ends.at(*end) : json::Raw{"null"}; };
  for (const FeasiblePart& part : parts) {
    if (part.is_point) points.push_back(number(part.from));
    if (part.is_point) continue;
    intervals.push_back(json::Object()
                            .add("from", number(part.from))
                            .add("to", number(part.to))
                            .add("from_closed", part.from_closed)
                            .add("to_closed", part.to_closed)
                            .raw());
  }
  return {std::move(intervals), std::move(points)};
}

json::Raw extents_json(const std::vector<Extent>& extents) {
  const auto number = [](const std::string& text) { return json::Raw{text.empty() ? "null" : text}; };
  return json::list(outer_decimals(extents, outer_digits), [&](const std::pair<std::string, std::string>& ends) {
    return json::Object().add("from", number(ends.first)).add("to", number(ends.second)).raw();
  });
}

void add_lists(json::Object& object, std::string_view listing, const Lists& lists) {
  if (listing == "extrema") add_extrema(object, lists.minima, lists.maxima, lists.parts, Detail::none);
  if (listing == "roots") add_roots(object, lists.roots, lists.parts);
  if (listing == "feasible") add_feasible_parts(object, lists.parts);
  if (!lists.open.empty() || listing != "feasible") object.add("open", extents_json(lists.open));
}

std::string to_json(const Extrema& result) {
  const StandardArithmetic arithmetic;
  json::Object object;
  add_extrema(object.add("status", to_string(result.status)), result.minima, result.maxima, result.flat, Detail::value);
  object.add("range", result.range ? std::optional(std::vector{result.range->from, result.range->to}) : std::nullopt);
  return with_doubts(object, result);
}

std::string to_json(const Roots& result) {
  const StandardArithmetic arithmetic;
  json::Object object;
  add_roots(object.add("status", to_string(result.status)), result.roots, result.intervals);
  return with_doubts(object, result);
}

std::string to_json(const FeasibleSet& result) {
  const StandardArithmetic arithmetic;
  json::Object object;
  add_feasible_parts(object.add("status", status_word(result)), result.parts);
  return with_doubts(object, result);
}

}  // namespace atomopt
