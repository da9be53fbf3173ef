// Exact numbers, and the one exception that the library throws.
#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <boost/version.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace atomopt {

using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;

/// A floating-point matrix as a list of rows.
using Rows = std::vector<std::vector<double>>;

/// Bad input. For text, what() is "file:line:column: message", then the line and a caret.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The exact value of a double. NaN and infinities are bad input.
Rational exact(double value);

/// Reads "-12", "0.1", "1e-8", "0x1.8p-3" or a quotient of two of those, exactly.
Rational parse_number(std::string_view text);

enum class Rounding { down, nearest, up };

/// Decimal text with at most `digits` significant digits. It is also a valid JSON number.
std::string to_decimal(const Rational& value, int digits = 17, Rounding rounding = Rounding::nearest);

/// The nearest double, or an infinity beyond the range of doubles.
double to_double(const Rational& value);

/// The library's version, such as "1.0.0".
std::string_view version();

}  // namespace atomopt

#if BOOST_VERSION < 107800
// These versions of Boost pass a negative denominator to GMP as an unsigned number, so Rational(1, -2) would be tiny
// and positive. For every pair of types that goes that way, the constructor divides instead.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define ATOMOPT_SIGNED_QUOTIENT(Top, Bottom)                                    \
  template <>                                                                   \
  template <>                                                                   \
  inline atomopt::Rational::number(const Top& top, const Bottom& bottom, void*) \
      : number(number(top) / number(bottom)) {}
#define ATOMOPT_SIGNED_QUOTIENTS(Top)       \
  ATOMOPT_SIGNED_QUOTIENT(Top, char)        \
  ATOMOPT_SIGNED_QUOTIENT(Top, signed char) \
  ATOMOPT_SIGNED_QUOTIENT(Top, short)       \
  ATOMOPT_SIGNED_QUOTIENT(Top, int)         \
  ATOMOPT_SIGNED_QUOTIENT(Top, long)        \
  ATOMOPT_SIGNED_QUOTIENT(Top, long long)
// NOLINTEND(bugprone-macro-parentheses)
ATOMOPT_SIGNED_QUOTIENTS(char)
ATOMOPT_SIGNED_QUOTIENTS(signed char)
ATOMOPT_SIGNED_QUOTIENTS(short)
ATOMOPT_SIGNED_QUOTIENTS(int)
ATOMOPT_SIGNED_QUOTIENTS(long)
ATOMOPT_SIGNED_QUOTIENTS(long long)
#undef ATOMOPT_SIGNED_QUOTIENTS
#undef ATOMOPT_SIGNED_QUOTIENT
#endif
