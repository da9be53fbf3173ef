// The checks modulo a prime, and the results of FLINT that they guard.
#include "model/polynomial/definiteness.hpp"
#include "model/roots/real_root.hpp"
#include "tests/support.hpp"
// FLINT's macros must come last.
#include "model/polynomial/characteristic_polynomial.hpp"
#include "model/polynomial/residue.hpp"

namespace atomopt::test {

TEST_CASE("A characteristic polynomial does not depend on what its output held, and a wrong one is caught", "[model]") {
  Random random(20);
  FlintIntegerPolynomial found;
  for (int trial = 0; trial < 60; ++trial) {
    const int size = 1 + trial % 8;
    FlintMatrix matrix(size, size);
    for (int k = 0; k < size * size; ++k) {
      fmpz_set_si(matrix(k / size, k % size), random.between(-2, 2));
      fmpz_mul_2exp(matrix(k / size, k % size), matrix(k / size, k % size), trial % 2 == 0 ? 100 : 0);
    }
    set_characteristic_polynomial(found, matrix);
    FlintIntegerPolynomial without_primes;
    fmpz_mat_charpoly_berkowitz(without_primes, matrix);
    REQUIRE(fmpz_poly_equal(found, without_primes) != 0);
    fmpz_add_ui(found->coeffs + trial % size, found->coeffs + trial % size, 1);
    CHECK_FALSE(is_characteristic_value(numerator_at(found), matrix));
  }
}

TEST_CASE("The invariants of steep matrices agree with elimination", "[model]") {
  Random random(21);
  Watch watch;
  for (int trial = 0; trial < 60; ++trial) {
    const int size = 3 + trial % 6;
    const Polynomial offset = power(10, 3 + trial % 7) * (x() - trial % 3);
    const PolynomialMatrix matrix = random_matrix(random, size, 0, 20) + offset * random_matrix(random, size, 0);
    const std::vector<Polynomial> all = invariants(matrix, watch);
    for (int step = -3; step <= 3; ++step) {
      const Rational at = trial % 3 + step * power(10, -3 - trial % 7);
      const bool are_positive = std::ranges::all_of(all, [&](const Polynomial& each) { return each(at) > 0; });
      CHECK(are_positive == (definiteness_at(matrix, at) == Definiteness::definite));
    }
  }
}

TEST_CASE("Coefficients that vanish modulo the prime raise no alarm", "[model]") {
  const Rational prime = 4'294'967'291;
  const Polynomial over = pow(x() / prime + 1, 8);
  const Polynomial under = pow(prime * x() - prime, 8);
  CHECK((over * under)(2) == over(2) * under(2));
  CHECK(over.substitute(x() * x() / prime)(3) == over(9 / prime));
  CHECK(gcd(over * under, under * (x() + 5)).degree() == 8);
  CHECK(same(odd_part(over * (x() - prime)), x() - prime));
  CHECK(sign_variations(x() * x() - 2, 1 / prime, prime) == 1);
}

}  // namespace atomopt::test
