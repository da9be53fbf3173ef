// The parts that several JSON objects share.
#pragma once

#include <atomopt/json.hpp>

#include "text/json.hpp"

namespace atomopt {

void add_fields(json::Object& object, const Solution& solution);
struct PartsJson {
  std::vector<json::Raw> intervals;
  std::vector<json::Raw> points;
};

PartsJson parts_json(const std::vector<FeasiblePart>& parts);
/// Rounded outward, with null for an infinite end.
json::Raw extents_json(const std::vector<Extent>& extents);
/// The lists that the proof of this command shows.
void add_lists(json::Object& object, std::string_view listing, const Lists& lists);
/// Without the matrices.
json::Object dual_fields(const DualResult& dual, int digits);
json::Raw atoms_json(const std::vector<Atom>& atoms);
/// Adds nothing if the call ran to its end.
void add_stop_reason(json::Object& object, StopReason reason);

}  // namespace atomopt
