#include "model/text/json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace atomopt::json {

std::string of(double value) { return std::isfinite(value) ? fmt::format("{}", value + 0.0) : "null"; }

std::string of(const Rational& value) {
  const double nearest = to_double(value);
  return std::isnormal(nearest) ? of(nearest) : to_decimal(value);
}

std::string of(std::string_view value) {
  return nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace atomopt::json
