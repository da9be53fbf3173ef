// Exact numbers to and from text.
#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "model/numbers/numbers.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

/// mantissa * 10^exponent
struct Decimal {
  Integer mantissa;
  long exponent = 0;
};

Decimal round_decimal(const Rational& value, int digits, Rounding rounding) {
  if (value.is_zero()) return {};
  // The estimate of the exponent is low, so the loop only ever drops digits.
  const double magnitude = static_cast<double>(binary_exponent(value) - 1) * std::log10(2.0);
  Decimal result{0, static_cast<long>(std::floor(magnitude)) - digits + 1};
  Integer ceiling;
  mpz_ui_pow_ui(ceiling.backend().data(), 10, digits);
  Integer top;
  Integer bottom;
  Integer scale;
  for (;; ++result.exponent) {
    mpz_set(top.backend().data(), mpq_numref(raw(value)));
    mpz_set(bottom.backend().data(), mpq_denref(raw(value)));
    mpz_ui_pow_ui(scale.backend().data(), 10, std::labs(result.exponent));
    (result.exponent < 0 ? top : bottom) *= scale;
    if (rounding == Rounding::nearest) {
      top *= 2;
      top += bottom;
      bottom *= 2;
    }
    (rounding == Rounding::up ? mpz_cdiv_q : mpz_fdiv_q)(result.mantissa.backend().data(), top.backend().data(),
                                                         bottom.backend().data());
    if (mpz_cmpabs(result.mantissa.backend().data(), ceiling.backend().data()) <= 0) return result;
  }
}

std::string integer_text(mpz_srcptr value) {
  std::string text(mpz_sizeinbase(value, 10) + 2, '\0');
  mpz_get_str(text.data(), 10, value);
  text.resize(text.find('\0'));
  return text;
}

/// Plain notation near 1, else d.ddde+NN.
std::string format_decimal(const Decimal& number) {
  if (number.mantissa == 0) return "0";
  std::string digits = integer_text(abs(number.mantissa).backend().data());
  const long before_point = count(digits) + number.exponent;
  digits.erase(digits.find_last_not_of('0') + 1);
  if (before_point > 21 || before_point < -5) {
    if (digits.size() > 1) digits.insert(1, 1, '.');
    digits.append("e").append(std::to_string(before_point - 1));
  } else if (before_point <= 0) {
    digits = std::string("0.").append(-before_point, '0').append(digits);
  } else if (before_point < count(digits)) {
    digits.insert(before_point, 1, '.');
  } else {
    digits.resize(before_point, '0');
  }
  return number.mantissa < 0 ? "-" + digits : digits;
}

[[noreturn]] void refuse_long_number() { throw InputError("this number is past the limit of 1,000,000 digits"); }

std::optional<long> parse_exponent(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  unsigned long size = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), size);
  if (text.empty() || end != text.data() + text.size()) return std::nullopt;
  if (error != std::errc() || size > 8 * limits::digits) refuse_long_number();
  return negative ? -static_cast<long>(size) : static_cast<long>(size);
}

/// A short decimal without an exponent, which most numbers are, brought to lowest terms in machine words.
std::optional<Rational> parse_short_decimal(std::string_view text) {
  unsigned long top = 0;
  int places = -1;
  for (const char letter : text) {
    if (letter == '.' && places < 0 && text.size() > 1) {
      places = 0;
    } else if (letter >= '0' && letter <= '9' && top < std::numeric_limits<unsigned long>::max() / 16 &&
               places < (sizeof(long) == 8 ? 26 : 13)) {
      top = 10 * top + (letter - '0');
      places += places < 0 ? 0 : 1;
    } else {
      return std::nullopt;
    }
  }
  int twos = top == 0 ? 0 : std::max(places, 0);
  int fives = twos;
  for (; twos > 0 && top % 2 == 0; --twos) top /= 2;
  for (; fives > 0 && top % 5 == 0; --fives) top /= 5;
  std::optional<Rational> result(std::in_place);
  mpz_set_ui(mpq_numref(raw(*result)), top);
  mpz_ptr bottom = mpq_denref(raw(*result));
  unsigned long odd_part = 1;
  for (; fives > 0; --fives) odd_part *= 5;
  mpz_set_ui(bottom, odd_part);
  if (twos > 0) mpz_mul_2exp(bottom, bottom, twos);
  return result;
}

}  // namespace

Rational round_to_digits(const Rational& value, int digits, Rounding rounding) {
  const Decimal number = round_decimal(value, digits, rounding);
  Rational result;
  mpz_ptr top = mpq_numref(raw(result));
  mpz_ptr bottom = mpq_denref(raw(result));
  mpz_ui_pow_ui(number.exponent < 0 ? bottom : top, 10, std::labs(number.exponent));
  if (number.exponent >= 0) {
    mpz_mul(top, top, number.mantissa.backend().data());
  } else {
    mpz_set(top, number.mantissa.backend().data());
    mpq_canonicalize(raw(result));
  }
  return result;
}

std::string to_decimal(const Rational& value, int digits, Rounding rounding) {
  const StandardArithmetic arithmetic;
  if (digits < 1 || digits > 8 * limits::digits) throw InputError("the count of digits is past its limit");
  return format_decimal(round_decimal(value, digits, rounding));
}

std::vector<int> digits_to_differ(const std::vector<Rational>& ascending, int least) {
  std::vector<int> digits(ascending.size(), least);
  for (int k = 1; k < count(ascending); ++k) {
    const Rational gap = ascending[k] - ascending[k - 1];
    for (const int side : {k - 1, k}) {
      if (gap == 0 || ascending[side] == 0) continue;
      // The last digit is then worth a tenth of the gap at most.
      const long bits = binary_exponent(ascending[side]) - binary_exponent(gap) + 2;
      digits[side] = std::max(digits[side], static_cast<int>(bits * 30103 / 100000) + 3);
    }
  }
  return digits;
}

std::vector<std::string> distinct_decimals(const std::vector<Rational>& ascending, int least_digits) {
  const std::vector<int> digits = digits_to_differ(ascending, least_digits);
  std::vector<std::string> decimals(ascending.size());
  for (int k = 0; k < count(ascending); ++k) decimals[k] = to_decimal(ascending[k], digits[k]);
  return decimals;
}

std::string to_full_decimal(const Rational& value) {
  // A terminating decimal has no more digits than its fraction has bits.
  const int digits = static_cast<int>(height_bits(value)) + 1;
  return to_decimal(value, round_to_digits(value, digits, Rounding::nearest) == value ? digits : 17);
}

std::string to_exact_text(const Rational& value) {
  Integer rest = denominator(value);
  mpz_ptr bottom = rest.backend().data();
  const auto twos = mpz_remove(bottom, bottom, Integer(2).backend().data());
  const auto fives = mpz_remove(bottom, bottom, Integer(5).backend().data());
  std::string quotient = integer_text(mpq_numref(raw(value))) + "/" + integer_text(mpq_denref(raw(value)));
  if (rest != 1) return quotient;
  const auto places = static_cast<long>(std::max(twos, fives));
  const std::string decimal = format_decimal({numerator(value * power(10, places)), -places});
  return decimal.size() <= quotient.size() + 4 ? decimal : quotient;
}

std::optional<Rational> parse_literal(std::string_view text) {
  if (text.empty()) return std::nullopt;
  if (std::optional<Rational> value = parse_short_decimal(text)) return value;
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  if (hex) text.remove_prefix(2);
  std::string digits;
  std::optional<std::size_t> point;
  std::size_t used = 0;
  for (; used < text.size(); ++used) {
    const auto letter = static_cast<unsigned char>(text[used]);
    if ((letter >= '0' && letter <= '9') || (hex && std::isxdigit(letter) != 0)) {
      digits += text[used];
    } else if (letter == '.' && !point) {
      point = digits.size();
    } else {
      break;
    }
  }
  if (digits.empty()) return std::nullopt;
  if (digits.size() > limits::digits) refuse_long_number();
  std::optional<long> exponent = 0;
  if (used < text.size()) {
    if (std::tolower(static_cast<unsigned char>(text[used])) != (hex ? 'p' : 'e')) return std::nullopt;
    exponent = parse_exponent(text.substr(used + 1));
    if (!exponent) return std::nullopt;
  }
  const long shift = *exponent - (hex ? 4 : 1) * static_cast<long>(digits.size() - point.value_or(digits.size()));
  const double room = hex ? limits::number_bits : limits::digits;
  if (static_cast<double>(std::max(-shift, shift + (hex ? 4L : 1L) * (count(digits) - 1))) > room) refuse_long_number();

  Rational result;
  mpz_ptr top = mpq_numref(raw(result));
  mpz_ptr bottom = mpq_denref(raw(result));
  mpz_set_str(top, digits.c_str(), hex ? 16 : 10);
  mpz_ui_pow_ui(bottom, hex ? 2 : 10, std::labs(shift));
  if (shift > 0) {
    mpz_mul(top, top, bottom);
    mpz_set_ui(bottom, 1);
  } else if (shift < 0) {
    mpq_canonicalize(raw(result));
  }
  return result;
}

Rational parse_number(std::string_view text) {
  const StandardArithmetic arithmetic;
  std::string_view rest = text;
  const bool negative = rest.starts_with('-');
  if (negative || rest.starts_with('+')) rest.remove_prefix(1);
  const std::size_t slash = rest.find('/');
  std::optional<Rational> value = parse_literal(rest.substr(0, slash));
  if (value && slash != std::string_view::npos) {
    const std::optional<Rational> divisor = parse_literal(rest.substr(slash + 1));
    value = divisor && *divisor != 0 ? std::optional(*value / *divisor) : std::nullopt;
  }
  if (!value) {
    throw InputError("'" + std::string(text.substr(0, 40)) + "' is not a number; write one like 12, -0.5, 1e-8 or 1/3");
  }
  if (negative) mpq_neg(raw(*value), raw(*value));
  return std::move(*value);
}

}  // namespace atomopt
