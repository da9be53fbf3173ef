#include <algorithm>
#include <numeric>

#include "model/polynomial/definiteness.hpp"
#include "model/roots/real_root.hpp"
#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("Arithmetic agrees between the Chebyshev and the monomial basis", "[model]") {
  CHECK(same(Polynomial::chebyshev(4), 8 * pow(x(), 4) - 8 * pow(x(), 2) + 1));
  Random random(2);
  for (int trial = 0; trial < 40; ++trial) {
    const Polynomial a = random_polynomial(random, random.between(0, 12), Basis::chebyshev);
    const Polynomial b =
        random_polynomial(random, random.between(0, 12), trial % 2 == 0 ? Basis::chebyshev : Basis::monomial);
    const Polynomial plain = a.in_basis(Basis::monomial);
    const Rational at = random_rational(random);
    REQUIRE(a(at) == plain(at));
    REQUIRE(b.in_basis(Basis::chebyshev)(at) == b(at));
    REQUIRE((a * b - pow(a, 3))(at) == a(at) * b(at) - power(a(at), 3));
    REQUIRE(a.derivative()(at) == plain.derivative()(at));
    REQUIRE(a.substitute(b)(at) == a(b(at)));
    REQUIRE(same(divide_exactly(a * b, b).value_or(0), a));
  }
}

TEST_CASE("Isolation finds each chosen root once, even at 0 and 1e-60 apart", "[model]") {
  const std::vector<Rational> roots{
      -7, -power(10, -60), 0, power(10, -60), Rational(1, 3), Rational(1, 3) + power(10, -40), power(10, 50)};
  Polynomial product = pow(x(), 2) + 1;
  for (const Rational& root : roots) product = product * pow(x() - root, 2);
  Watch watch;
  std::vector<RealRoot> found =
      isolate_roots(squarefree_part(product), -root_bound(product), root_bound(product), watch);
  REQUIRE(found.size() == roots.size());
  for (int k = 0; k < count(roots); ++k)
    CHECK(abs(found[k].approximate(200, watch) - roots[k]) <= abs(roots[k]) * power_of_two(-200));
}

TEST_CASE("Laguerre's test passes only where the polynomial rises", "[model]") {
  Random random(3);
  int passed = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Polynomial p =
        random_polynomial(random, random.between(1, 8), trial % 2 == 0 ? Basis::chebyshev : Basis::monomial);
    const Rational start = random_rational(random) / 4;
    if (!rises_beyond(p, start)) continue;
    ++passed;
    for (int step = 0; step < 20; ++step) REQUIRE(sign_at(p.derivative(), start + Rational(step, 8)) >= 0);
  }
  CHECK(passed > 20);
}

TEST_CASE("Definiteness is exact, on both sides of a singular matrix", "[model]") {
  Random random(4);
  for (const int size : {2, 4, 9}) {
    // B B' with one column too few is singular.
    RationalRows factor(size, std::vector<Rational>(size - 1));
    for (auto& row : factor) std::ranges::generate(row, [&] { return random_rational(random); });
    const auto shifted = [&](const Rational& shift) {
      RationalRows lower(size, std::vector<Rational>(size));
      for (int k = 0; k < size * size; ++k) {
        const auto& row = factor[k / size];
        lower[k / size][k % size] = std::inner_product(row.begin(), row.end(), factor[k % size].begin(),
                                                       k % (size + 1) == 0 ? shift : Rational(0));
      }
      return definiteness(lower);
    };
    CHECK(shifted(0) == Definiteness::semidefinite);
    for (const long exponent : {0L, -35L, -200L}) {
      CHECK(shifted(power_of_two(exponent)) == Definiteness::definite);
      CHECK(shifted(-power_of_two(exponent)) == Definiteness::indefinite);
    }
  }
  CHECK(definiteness({{0}, {1, 5}}) == Definiteness::indefinite);
}

TEST_CASE("The signs of the invariants say where a matrix is definite", "[model]") {
  Random random(5);
  Watch watch;
  int definite = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const PolynomialMatrix matrix = random_matrix(random, random.between(1, 6), 2, 40);
    const Rational at = random_rational(random) / 8;
    const bool positive =
        std::ranges::all_of(invariants(matrix, watch), [&](const Polynomial& p) { return p(at) > 0; });
    REQUIRE(positive == (definiteness_at(matrix, at) == Definiteness::definite));
    definite += static_cast<int>(positive);
  }
  CHECK(definite > 10);
  CHECK(definite < 90);
}

}  // namespace atomopt::test
