// The trusted Fourier transform and the tables built on it, against sums in 50 digits.
#include <fmt/format.h>

#include <boost/multiprecision/mpfr.hpp>

#include "model/enclosure/doubles/double_harmonics.hpp"
#include "model/problem/scalar_problem.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

using Digits =
    boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<50>, boost::multiprecision::et_off>;
using Waves = std::vector<WaveTable::Wave>;

Digits half_turn() { return acos(Digits(-1)); }

Waves random_waves(Random& random, int number) {
  Waves waves(number);
  for (WaveTable::Wave& wave : waves) wave = {random.between(-999, 999) / 64.0, random.between(-999, 999) / 64.0};
  return waves;
}

/// The sum at the angle frequency * at, and its first two derivatives by `at`.
std::array<Digits, 3> wave_jet(const Waves& waves, const Digits& frequency, const Digits& at) {
  std::array<Digits, 3> jet{0, 0, 0};
  for (int k = 0; k < count(waves); ++k) {
    const Digits rate = k * frequency;
    const Digits cosine = cos(rate * at);
    const Digits sine = sin(rate * at);
    const Digits value = waves[k].cosine * cosine + waves[k].sine * sine;
    jet = {jet[0] + value, jet[1] + rate * (waves[k].sine * cosine - waves[k].cosine * sine),
           jet[2] - rate * rate * value};
  }
  return jet;
}

void check_holds(DoubleRange range, const Digits& value) {
  CHECK(range.lower <= value);
  CHECK(value <= range.upper);
}

void check_holds(const DoubleJet& jet, const std::array<Digits, 3>& values) {
  REQUIRE(jet.is_smooth);
  check_holds(jet.value, values[0]);
  check_holds(jet.slope, values[1]);
  check_holds(jet.curvature, values[2]);
}

}  // namespace

TEST_CASE("A Fourier transform stays within its stated error", "[model]") {
  Random random(11);
  for (const int size : {1, 2, 4, 8, 64, 2048}) {
    const Waves terms = random_waves(random, size);
    const int lane = size % 7;
    std::vector<FourierLanes> data(size);
    Waves real_parts;
    Waves imaginary_parts;
    double sizes = 0;
    for (int k = 0; k < size; ++k) {
      const auto [real, imaginary] = terms[k];
      data[k].real.at(lane) = real;
      data[k].imaginary.at(lane) = imaginary;
      real_parts.push_back({real, -imaginary});
      imaginary_parts.push_back({imaginary, real});
      sizes += std::hypot(real, imaginary);
    }
    transform(data);
    for (const int m : {0, 1 % size, size / 3, size - 1}) {
      const Digits angle = 2 * half_turn() * m / size;
      const FourierLanes& sum = data.at(reversed_bits(m, size));
      CHECK(hypot(sum.real.at(lane) - wave_jet(real_parts, 1, angle)[0],
                  sum.imaginary.at(lane) - wave_jet(imaginary_parts, 1, angle)[0]) <= fourier_error * sizes);
    }
  }
}

TEST_CASE("A wave table encloses its sum and two derivatives", "[model]") {
  Random random(12);
  for (const int number : {2, 17, 300}) {
    const Waves waves = random_waves(random, number);
    for (const int rounds : {1, 2}) {
      WaveTable table(waves, rounds);
      for (const int cell : {0, 1, table.size() / 2, table.size() - 1}) {
        const Digits step = 2 * half_turn() / table.size();
        check_holds(table.center_value(cell), wave_jet(waves, 1, step * cell)[0]);
        for (const double share : {-0.5, 0.2, 0.5}) {
          const Digits value = wave_jet(waves, 1, step * (cell + share))[0];
          check_holds(table.range(cell), value);
          CHECK_FALSE(table.stays_above(cell, value.convert_to<double>() + 1e-11));
        }
        CHECK(table.stays_above(cell, table.range(cell).lower - 1));
      }
      for (const double angle : {-7.25, 0.0, 1e-3, 3.140625, 1000.5}) {
        const DoubleJet jet = table.jet(DoubleRange::point(angle), true);
        check_holds(jet, wave_jet(waves, 1, angle));
        CHECK(jet.value.width() < (rounds == 1 ? 1e-2 : 1e-8) * number);
        check_holds(table.jet({angle - 1, angle + 1}, false).value, wave_jet(waves, 1, angle + 0.5)[0]);
      }
    }
  }
}

TEST_CASE("Harmonics find the common frequency of a sum, and refuse a phase", "[model]") {
  Random random(13);
  Waves waves = random_waves(random, 40);
  // A tape takes the first weight out of a sum.
  waves[1].cosine = 1;
  std::string sum = "min 0";
  for (int k = 1; k < count(waves); ++k) {
    sum += fmt::format(" + ({})*cos({}*pi*x/3) - ({})*sin(-{}*pi*x/3)", waves[k].cosine, k, waves[k].sine, k);
  }
  const auto harmonics_of = [](const std::string& text) {
    Watch watch;
    const ScalarProblem problem(parse_expression_problem(text), watch);
    REQUIRE(problem.tape[problem.minimand].is_wave_sum);
    return Harmonics::of(problem.tape, problem.tape[problem.minimand]);
  };
  Harmonics harmonics = harmonics_of(sum).value();
  check_holds(harmonics.fundamental, half_turn() / 3);
  for (const double at : {-2.5, 0.0, 0.3, 41.0}) {
    std::array<Digits, 3> values = wave_jet(waves, half_turn() / 3, at);
    values[0] -= waves[0].cosine;
    check_holds(harmonics.jet(DoubleRange::point(at), true), values);
  }
  CHECK_FALSE(harmonics_of(sum + " + cos(pi*x + 1)").has_value());
  CHECK_FALSE(harmonics_of(sum + " + cos(x)").has_value());
}

}  // namespace atomopt::test
