// Helpers on exact numbers.
#pragma once

#include <atomopt/numbers.hpp>
#include <optional>

namespace atomopt {

using Integer = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using RationalRows = std::vector<std::vector<Rational>>;

/// The size of a container as an index.
template <class Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

inline mpq_srcptr raw(const Rational& value) { return value.backend().data(); }
inline mpq_ptr raw(Rational& value) { return value.backend().data(); }

/// log2 |value| to within 1; 0 for zero.
long binary_exponent(const Rational& value);
/// The bits of the longer of numerator and denominator.
long height_bits(const Rational& value);
Rational power_of_two(long exponent);
Rational power(const Rational& base, long exponent);
/// Without exact algebra, an optimum nearer to 0 than this is not told from 0.
inline Rational least_told_from_zero() { return 1 / power(10, 60); }
/// Of a number that is not negative, if the root is rational.
std::optional<Rational> exact_root(const Rational& value, unsigned long index);
/// The same for a rational exponent. Refuses 0 to a negative power, and a result past the limit of digits.
std::optional<Rational> exact_power(const Rational& base, const Rational& exponent);
bool is_integer(const Rational& value);

/// Rounds to a multiple of 2^exponent.
Rational round_to_grid(const Rational& value, long exponent, Rounding rounding);
/// A number with few bits in the middle half of (from, to).
Rational short_midpoint(const Rational& from, const Rational& to);
Rational round_to_digits(const Rational& value, int digits, Rounding rounding);
/// For ascending values, the significant digits that show how each differs from its neighbours, or `least` if more.
std::vector<int> digits_to_differ(const std::vector<Rational>& ascending, int least);
/// Those decimals.
std::vector<std::string> distinct_decimals(const std::vector<Rational>& ascending, int least_digits);
/// A terminating decimal in full, and any other number with 17 digits.
std::string to_full_decimal(const Rational& value);
/// All digits of a terminating decimal, else "p/q".
std::string to_exact_text(const Rational& value);

/// Reads the unsigned literal that is all of `text`; nothing if it is malformed. Past a limit it throws.
std::optional<Rational> parse_literal(std::string_view text);

}  // namespace atomopt
