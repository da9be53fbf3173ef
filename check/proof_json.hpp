// The JSON of a proof file, before any meaning is given to it.
#pragma once

#include <nlohmann/json.hpp>

#include "check/proof.hpp"

namespace atomopt {

/// Refuses a key that is given twice, since JSON readers differ on which value they keep.
nlohmann::json parse_proof_json(std::string_view bytes);

[[noreturn]] inline void refuse_malformed(const std::string& cause) { throw Rejected{"malformed proof: " + cause}; }

}  // namespace atomopt
