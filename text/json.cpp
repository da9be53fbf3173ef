#include "text/json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "model/numbers/numbers.hpp"

namespace atomopt::json {

std::string of(double value) { return std::isfinite(value) ? fmt::format("{}", value + 0.0) : "null"; }

std::string of(const Rational& value) {
  const double nearest = to_double(value);
  return std::isnormal(nearest) ? of(nearest) : to_decimal(value);
}

std::vector<Raw> distinct(const std::vector<Rational>& ascending) {
  constexpr int double_digits = 15;
  const std::vector<int> digits = digits_to_differ(ascending, double_digits);
  std::vector<Raw> numbers(ascending.size());
  for (int k = 0; k < count(ascending); ++k)
    numbers[k].text = digits[k] == double_digits ? of(ascending[k]) : to_decimal(ascending[k], std::max(digits[k], 17));
  return numbers;
}

std::string of(std::string_view value) {
  return nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace atomopt::json
