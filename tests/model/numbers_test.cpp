#include "model/numbers/real.hpp"
#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("Every spelling of a number is read exactly", "[model]") {
  CHECK(parse_number("0.1") == Rational(1, 10));
  CHECK(parse_number(".125") == Rational(1, 8));
  CHECK(parse_number("-2.500") == Rational(-5, 2));
  CHECK(parse_number("7.") == 7);
  CHECK(parse_number("0.000") == 0);
  CHECK(parse_number("1E+3") == 1000);
  CHECK(parse_number("0x1.8p-3") == Rational(3, 16));
  CHECK(parse_number("010/4") == Rational(5, 2));
  CHECK(parse_number("123456789012345678901234567890.5") * 2 == parse_number("246913578024691357802469135781"));
  CHECK(parse_number("0.000000000000000000000000000001") == power(10, -30));
  for (const char* bad : {"", ".", "1e", "1..2", "1/0", "--1", "nan", "1,5"})
    CHECK_THROWS_AS(parse_number(bad), InputError);
  CHECK(contains(error_of([] { parse_number("1e1000001"); }), "limit"));
}

TEST_CASE("Decimals round in the direction asked for", "[model]") {
  CHECK(to_decimal(Rational(2, 3), 3, Rounding::down) == "0.666");
  CHECK(to_decimal(Rational(-2, 3), 3, Rounding::down) == "-0.667");
  CHECK(to_decimal(Rational(9999, 10), 3, Rounding::up) == "1000");
  CHECK(to_decimal(power(10, -400) * 15 / 10) == "1.5e-400");
  CHECK(to_decimal(0) == "0");
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Rational value = random_rational(random) * power(7, random.between(-500, 500));
    REQUIRE(encloses(to_decimal(value, 9, Rounding::down), value, to_decimal(value, 9, Rounding::up)));
    REQUIRE(abs(parse_number(to_decimal(value, 9)) - value) <= abs(value) / 100000000);
    REQUIRE(parse_number(to_exact_text(value)) == value);
  }
}

TEST_CASE("Doubles convert exactly, and rationals round outward", "[model]") {
  CHECK(exact(0.1) == parse_number("0x1.999999999999ap-4"));
  CHECK_THROWS_AS(exact(NAN), InputError);
  for (const Rational& value : {Rational(1, 3), Rational(-1, 10), power(10, -320)}) {
    CHECK(to_rational(to_real<double>(value, Rounding::down)) < value);
    CHECK(to_rational(to_real<double>(value, Rounding::up)) > value);
    CHECK(to_rational(to_real<long double>(value, Rounding::up)) > value);
  }
  CHECK(std::isfinite(to_real<double>(power(10, 400), Rounding::down)));
}

TEST_CASE("A quotient of integers keeps its sign, whatever their types", "[model]") {
  const Rational minus_half = parse_number("-0.5");
  CHECK(Rational(1, -2) == minus_half);
  CHECK(Rational(-3L, 6) == minus_half);
  CHECK(Rational(short{1}, -2L) == minus_half);
  CHECK(Rational(1LL, -2LL) == minus_half);
  CHECK(Rational(1U, -2) == minus_half);
  CHECK(Rational(-1, 2UL) == minus_half);
  CHECK(Rational(-1, -2) == -minus_half);
  CHECK(Rational(1, std::numeric_limits<long>::min()) == -power_of_two(-std::numeric_limits<long>::digits));
  CHECK_THROWS(Rational(1, 0));
}

}  // namespace atomopt::test
