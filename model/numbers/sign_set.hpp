// What is known of a sign, or asked of it.
#pragma once

#include <optional>

namespace atomopt {

/// A set of the signs -1, 0 and 1.
struct SignSet {
  static SignSet only(int sign) { return {sign<0, sign == 0, sign> 0}; }
  static SignSet any() { return {true, true, true}; }

  bool holds(int sign) const { return meets(only(sign)); }
  bool meets(const SignSet& other) const {
    return (negative && other.negative) || (zero && other.zero) || (positive && other.positive);
  }
  bool is_within(const SignSet& other) const { return !meets({!other.negative, !other.zero, !other.positive}); }

  /// -1, 0 or 1, if it is the only one.
  std::optional<int> single() const {
    if (int{negative} + int{zero} + int{positive} != 1) return std::nullopt;
    return int{positive} - int{negative};
  }

  bool negative = false;
  bool zero = false;
  bool positive = false;
};

}  // namespace atomopt
