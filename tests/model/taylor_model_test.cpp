#include "model/enclosure/doubles/taylor_model.hpp"

#include "model/polynomial/definiteness.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

template <class Real>
void check_holds_values(const TaylorModel<Real>& model, const Span<Real>& span, const Polynomial& exactly,
                        const Real& from, const Real& to) {
  if (!isfinite(model.lower(span))) return;
  for (int k = 0; k <= 6; ++k) {
    const Rational value = exactly(to_rational(from) + (to_rational(to) - to_rational(from)) * k / 6);
    REQUIRE(to_rational(model.lower(span)) <= value);
    REQUIRE(value <= to_rational(model.upper(span)));
  }
}

/// Products of shifted factors cancel heavily, and the scales reach into underflow.
template <class Real>
void check_soundness() {
  Random random(21);
  for (int trial = 0; trial < 400; ++trial) {
    const Basis basis = trial % 2 == 0 ? Basis::chebyshev : Basis::monomial;
    const Rational root = random_rational(random) / 16;
    const Rational scale = power(10, trial % 5 == 0 ? random.between(-330, 200) : 0);
    const Polynomial p =
        (pow(x() - root, random.between(0, 9)) * random_polynomial(random, random.between(0, 30)) * scale)
            .in_basis(basis);
    const Real from = to_real<Real>(root + random_rational(random) * power_of_two(-random.between(4, 60)));
    const Real to = from + to_real<Real>(trial % 7 == 0 ? Rational(0) : power_of_two(-random.between(0, 60)));
    const Span<Real> span = trial % 3 == 0 ? Span<Real>(from, to, to) : Span<Real>(from, to);
    check_holds_values(TaylorModel<Real>::of(RoundedMatrix<Real>(p).entry(), span), span, p, from, to);

    if (span.radius == 0) continue;
    const PolynomialMatrix matrix =
        random_matrix(random, random.between(1, 3), 9).transformed([&](const Polynomial& e) { return e * scale; });
    RoundedMultiplier<Real> multiplier{0.375, {}, {}};
    std::vector<Polynomial> vector;
    for (int i = 0; i < matrix.size(); ++i) {
      const Real constant = multiplier.vector.emplace_back(random.next());
      const Real turn = multiplier.slope.emplace_back(random.next()) * span.radius;
      vector.push_back(to_rational(constant) +
                       (x() - to_rational(span.center)) * Rational(to_rational(turn) / to_rational(span.radius)));
    }
    check_holds_values(multiplier.enclose(RoundedMatrix<Real>(matrix), span), span,
                       quadratic_form(matrix, vector) * 0.375, from, to);
  }
}

}  // namespace

TEST_CASE("Taylor models enclose the exact values at every precision", "[model]") {
  check_soundness<double>();
  check_soundness<long double>();
  const Float::Precision precision(90);
  check_soundness<Float>();
}

TEST_CASE("A sign that doubles show is the exact sign, also beside a multiple root", "[model]") {
  Random random(22);
  int shown = 0;
  int hidden = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const Rational root = random_rational(random) / 8;
    const Rational scale = power(10, trial % 5 == 0 ? random.between(-330, 200) : 0);
    const Polynomial p =
        (pow(x() - root, random.between(1, 6)) * random_polynomial(random, random.between(0, 40)) * scale)
            .in_basis(trial % 2 == 0 ? Basis::chebyshev : Basis::monomial);
    const auto near = to_real<double>(root + random_rational(random) * power_of_two(-random.between(0, 50)));
    const int sign_shown = shown_sign(RoundedMatrix<double>(p).entry(), near);
    ++(sign_shown == 0 ? hidden : shown);
    if (sign_shown != 0) REQUIRE(sign_shown == sign(p(to_rational(near))));
  }
  CHECK(shown > 200);
  CHECK(hidden > 200);
}

TEST_CASE("A Taylor model of a long Chebyshev series is tight on a short span", "[model]") {
  const RoundedMatrix<double> series(Polynomial::chebyshev(1000));
  const Span<double> span(-1e-4, 1e-4);
  const auto model = TaylorModel<double>::of(series.entry(), span);
  CHECK(near(model.lower(span), std::cos(0.1), 1e-4));
  CHECK(near(model.upper(span), 1, 1e-10));
}

}  // namespace atomopt::test
