// What the JSON and the report of a result share.
#pragma once

#include <atomopt/solve.hpp>
#include <map>
#include <set>

#include <algorithm>
#include <atomopt/sdp.hpp>
#include "model/numbers/numbers.hpp"

namespace atomopt {

/// The text of each finite end, from write(all ends in ascending order).
template <class Write>
auto end_texts(const std::vector<FeasiblePart>& parts, Write write) {
  std::set<Rational> distinct;
  for (const FeasiblePart& part : parts) {
    if (part.from) distinct.insert(*part.from);
    if (part.to) distinct.insert(*part.to);
  }
  const std::vector<Rational> ends(distinct.begin(), distinct.end());
  const auto texts = write(ends);
  std::map<Rational, typename decltype(texts)::value_type> result;
  for (int k = 0; k < count(ends); ++k) result.emplace(ends[k], texts[k]);
  return result;
}

inline std::vector<Rational> positions_of(const std::vector<ListedPoint>& points) {
  std::vector<Rational> positions(points.size());
  std::ranges::transform(points, positions.begin(), &ListedPoint::point);
  return positions;
}

/// The ends of disjoint, ascending extents as decimals, rounded outward and still disjoint. Empty for an infinite end.
inline std::vector<std::pair<std::string, std::string>> outer_decimals(const std::vector<Extent>& extents,
                                                                       int least_digits) {
  std::vector<Rational> ends;
  for (const auto& [from, to] : extents) {
    if (from) ends.push_back(*from);
    if (to) ends.push_back(*to);
  }
  const std::vector<int> digits = digits_to_differ(ends, least_digits);
  std::vector<std::pair<std::string, std::string>> texts;
  for (auto next = digits.begin(); const auto& [from, to] : extents) {
    auto& [first, last] = texts.emplace_back();
    if (from) first = to_decimal(*from, *next++, Rounding::down);
    if (to) last = to_decimal(*to, *next++, Rounding::up);
  }
  return texts;
}

inline std::string_view status_word(const FeasibleSet& set) {
  if (!set.decided) return "undecided";
  return set.parts.empty() ? "infeasible" : "feasible";
}

/// Whether the solver ended at a point, and not with a certificate of infeasibility or before its first step.
inline bool has_value(const SdpSolution& result) {
  return (result.status == SdpStatus::optimal || result.status == SdpStatus::undecided) && !result.dual.empty();
}

}  // namespace atomopt
