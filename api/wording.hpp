// What the JSON and the report of a result share.
#pragma once

#include <atomopt/solve.hpp>
#include <map>
#include <set>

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

inline std::string_view status_word(const FeasibleSet& set) {
  if (!set.decided) return "undecided";
  return set.parts.empty() ? "infeasible" : "feasible";
}

/// Whether the solver ended at a point, and not with a certificate of infeasibility or before its first step.
inline bool has_value(const SdpSolution& result) {
  return (result.status == SdpStatus::optimal || result.status == SdpStatus::undecided) && !result.dual.empty();
}

}  // namespace atomopt
