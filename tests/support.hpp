// What the tests share.
#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <pthread.h>

#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <atomopt/atomopt.hpp>
#include <cmath>
#include <fstream>
#include <sstream>

#include "model/polynomial/algebra.hpp"
#include "model/support/random.hpp"

namespace atomopt::test {

inline Polynomial x() { return Polynomial::variable(); }
inline bool same(const Polynomial& one, const Polynomial& other) { return (one - other).is_zero(); }
inline bool near(double got, double wanted, double tolerance) { return std::abs(got - wanted) <= tolerance; }
inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

inline int occurrences(std::string_view text, std::string_view part) {
  int found = 0;
  for (std::size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at + 1)) ++found;
  return found;
}

inline std::string read_file(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

/// The message of the InputError that the call throws, or "no error".
template <class Call>
std::string error_of(Call call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

/// Runs the call on a thread with a stack of 512 KB, as on macOS.
template <class Call>
void on_small_stack(Call call) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{512} << 10U);
  const auto start = [](void* work) -> void* {
    (*static_cast<Call*>(work))();
    return nullptr;
  };
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, start, &call) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

inline Rational random_rational(Random& random) {
  const int top = random.between(-40, 40);
  return Rational(top) / random.between(1, 12);
}

inline Polynomial random_polynomial(Random& random, int degree, Basis basis = Basis::monomial) {
  std::vector<Rational> coefficients(degree + 1);
  for (Rational& coefficient : coefficients) coefficient = random_rational(random);
  if (coefficients.back() == 0) coefficients.back() = 1;
  return Polynomial::from_coefficients(coefficients, basis);
}

/// `lift` is added to the diagonal.
inline PolynomialMatrix random_matrix(Random& random, int size, int degree, int lift = 0) {
  std::vector<std::vector<Polynomial>> rows(size, std::vector<Polynomial>(size));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) rows[i][j] = rows[j][i] = random_polynomial(random, degree) + (i == j ? lift : 0);
  }
  return PolynomialMatrix(rows);
}

inline bool encloses(const std::string& lower, const Rational& value, const std::string& upper) {
  return parse_number(lower) <= value && value <= parse_number(upper);
}

inline const char* const basic_example = "min x^2 s.t. -2x^4 + 4x^2 >= 1";
inline const char* const false_extremum_example = "min (x - 0.1)^2 s.t. -2x^4 + 4x^2 >= 1";
inline const char* const reduction_limits_example = "min x^2 - 1.2x^4 + x^6/2 s.t. -2x^4 + 4x^2 >= 1";
inline constexpr double example_minimizer = 0.54119610014619699;

}  // namespace atomopt::test
