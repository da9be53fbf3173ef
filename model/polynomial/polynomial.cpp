// Construction, evaluation and arithmetic of polynomials in one variable.
#include <algorithm>

#include "model/polynomial/algebra.hpp"
#include "model/polynomial/chebyshev.hpp"
#include "model/polynomial/residue.hpp"
#include "model/polynomial/writing.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

void require_size(double bits) {
  if (bits > limits::polynomial_bits) throw InputError("this polynomial's coefficients are past the limit of 256 MB");
}

Basis common_basis(const Polynomial& left, const Polynomial& right) {
  if (left.degree() == right.degree()) return std::max(left.basis(), right.basis());
  return (left.degree() > right.degree() ? left : right).basis();
}

/// Whether the polynomial is top / bottom at the fresh point.
bool has_value(const fmpq_poly_struct* polynomial, Residue top, Residue bottom) {
  return numerator_at(polynomial) * bottom == top * Residue::of(polynomial->den);
}

void multiply(fmpq_poly_struct* product, const fmpq_poly_struct* left, const fmpq_poly_struct* right) {
  // With a shorter factor FLINT multiplies term by term, and confirming that would cost about as much again.
  constexpr slong least_confirmed_length = 7;
  fmpq_poly_mul(product, left, right);
  if (std::min(left->length, right->length) < least_confirmed_length) return;
  Watch::poll_in_scope();
  confirm(
      has_value(product, numerator_at(left) * numerator_at(right), Residue::of(left->den) * Residue::of(right->den)),
      "a product of polynomials");
}

template <class Operation>
Polynomial combine(const Polynomial& left, const Polynomial& right, Operation operation) {
  if (const std::optional<Frame> frame = shared_frame(left, right))
    return from_framed({combine(series_in(left, *frame), series_in(right, *frame), operation), *frame});
  const Basis basis = common_basis(left, right);
  return make_polynomial(basis, [&](fmpq_poly_struct* result) {
    operation(result, flint(left.in_basis(basis)), flint(right.in_basis(basis)));
  });
}

}  // namespace

void free_flint_cache_at_thread_exit() {
  struct Cleanup {
    ~Cleanup() { flint_cleanup(); }
  };
  static thread_local const Cleanup cleanup;
}

Rational quotient(const fmpz* top, const fmpz* bottom) {
  Rational result;
  fmpz_get_mpz(mpq_numref(raw(result)), top);
  fmpz_get_mpz(mpq_denref(raw(result)), bottom);
  mpq_canonicalize(raw(result));
  return result;
}

bool evaluate_numerator(fmpz* value, const Polynomial& polynomial, const Rational& x) {
  const FlintInteger top(mpq_numref(raw(x)));
  const FlintInteger bottom(mpq_denref(raw(x)));
  const bool chebyshev = polynomial.basis() == Basis::chebyshev;
  const fmpz* const coefficients = flint(polynomial)->coeffs;
  // Most points come from floating point, and for them the powers of q are shifts.
  const flint_bitcnt_t twos = fmpz_val2(bottom);
  const bool is_dyadic = twos + 1 == fmpz_bits(bottom);
  FlintInteger scale;
  FlintInteger older;
  FlintInteger next;
  fmpz_one(scale);
  fmpz_zero(value);
  bool nonnegative = true;
  for (int k = polynomial.degree(), steps = 0; k >= 0; --k, ++steps) {
    if (k % steps_between_polls == steps_between_polls - 1) Watch::poll_in_scope();
    fmpz_mul(next, value, top);
    if (chebyshev) {
      if (k > 0) fmpz_mul_2exp(next, next, 1);
      fmpz_mul(older, older, bottom);
      fmpz_submul(next, older, bottom);
      fmpz_swap(older, value);
    }
    if (is_dyadic) {
      fmpz_mul_2exp(scale, coefficients + k, steps * twos);
      fmpz_add(value, next, scale);
    } else {
      fmpz_addmul(next, scale, coefficients + k);
      fmpz_swap(value, next);
      fmpz_mul(scale, scale, bottom);
    }
    nonnegative = nonnegative && (k == 0 || fmpz_sgn(value) >= 0);
  }
  return nonnegative;
}

Polynomial::Polynomial() {
  static const std::shared_ptr<const Storage> zero = std::make_shared<Storage>();
  // No owner, so that threads do not fight over one reference count.
  storage_ = std::shared_ptr<const Storage>(std::shared_ptr<const Storage>(), zero.get());
}

Polynomial::Polynomial(const Rational& constant)
    : Polynomial(make_polynomial(Basis::monomial, [&](fmpq_poly_struct* result) {
        fmpq_poly_set_fmpz(result, FlintInteger(mpq_numref(raw(constant))));
        fmpz_set_mpz(result->den, mpq_denref(raw(constant)));
      })) {}

Polynomial Polynomial::variable() { return basis_polynomial(Basis::monomial, 1); }

Polynomial Polynomial::chebyshev(int degree) {
  if (degree < 0 || degree > limits::degree) throw InputError("the degree of T must be from 0 to the limit of 20,000");
  return basis_polynomial(Basis::chebyshev, degree);
}

Polynomial basis_polynomial(Basis basis, int index) {
  return make_polynomial(basis, [&](fmpq_poly_struct* result) { fmpq_poly_set_coeff_si(result, index, 1); });
}

Polynomial from_terms(const std::vector<std::pair<int, const Rational*>>& terms, Basis basis) {
  return make_polynomial(basis, [&](fmpq_poly_struct* result) {
    int length = 0;
    for (const auto& [index, value] : terms) {
      length = std::max(length, index + 1);
      fmpz_lcm(result->den, result->den, FlintInteger(mpq_denref(raw(*value))));
      require_size(static_cast<double>(fmpz_bits(result->den)) * count(terms));
    }
    fmpq_poly_fit_length(result, length);
    _fmpq_poly_set_length(result, length);
    for (const auto& [index, value] : terms) {
      fmpz* target = result->coeffs + index;
      fmpz_divexact(target, result->den, FlintInteger(mpq_denref(raw(*value))));
      fmpz_mul(target, target, FlintInteger(mpq_numref(raw(*value))));
    }
    _fmpq_poly_normalise(result);
  });
}

Polynomial Polynomial::from_coefficients(const std::vector<Rational>& ascending, Basis basis) {
  std::vector<std::pair<int, const Rational*>> terms;
  for (int k = 0; k < count(ascending); ++k) {
    if (ascending[k] != 0) terms.emplace_back(k, &ascending[k]);
  }
  return from_terms(terms, basis);
}

int Polynomial::degree() const {
  return storage_->framed ? storage_->framed->series.degree() : static_cast<int>(storage_->values->length) - 1;
}

Basis Polynomial::basis() const { return storage_->basis; }

Rational Polynomial::coefficient(int index) const {
  if (index < 0 || index > degree()) return 0;
  return quotient(flint(*this)->coeffs + index, flint(*this)->den);
}

Polynomial Polynomial::in_basis(Basis target) const {
  const StandardArithmetic arithmetic;
  if (target == basis() || degree() < 2) return *this;
  if (target == Basis::chebyshev) return monomials_to_chebyshev(*this);
  return degree() < least_framed_degree ? chebyshev_to_monomials(*this) : expansion_of(*this);
}

const Polynomial& expansion_of(const Polynomial& polynomial) {
  const Polynomial::Storage& storage = polynomial.storage();
  const std::scoped_lock lock(storage.expansion_mutex);
  if (!storage.expansion)
    storage.expansion = storage.framed ? composed(storage.framed->series, storage.framed->frame.t())
                                       : chebyshev_to_monomials(polynomial);
  return *storage.expansion;
}

Polynomial Polynomial::derivative() const {
  if (const FramedSeries* framed = framed_series(*this))
    return from_framed({framed->series.derivative() / framed->frame.radius, framed->frame});
  if (basis() == Basis::chebyshev) return chebyshev_derivative(*this);
  return make_polynomial(basis(), [&](fmpq_poly_struct* result) { fmpq_poly_derivative(result, flint(*this)); });
}

Polynomial composed(const Polynomial& outer, const Polynomial& inner) {
  const StandardArithmetic arithmetic;
  const double outer_degree = std::max(outer.degree(), 0);
  require_size(outer_degree * inner.degree() * (outer_degree * static_cast<double>(height_bits(inner) + 2)));
  return make_polynomial(Basis::monomial, [&](fmpq_poly_struct* result) {
    const Polynomial plain_outer = outer.in_basis(Basis::monomial);
    const Polynomial plain_inner = inner.in_basis(Basis::monomial);
    fmpq_poly_compose(result, flint(plain_outer), flint(plain_inner));
    const Residue bottom = Residue::of(flint(plain_inner)->den);
    confirm(has_value(result, numerator_at(flint(plain_outer), numerator_at(flint(plain_inner)), bottom),
                      Residue::of(flint(plain_outer)->den) * bottom.raised(outer.degree())),
            "a composition of polynomials");
  });
}

Polynomial Polynomial::substitute(const Polynomial& inner) const {
  const StandardArithmetic arithmetic;
  if (inner.degree() < 1) return (*this)(inner.coefficient(0));
  if (inner.degree() == 1 && inner.coefficient(0) == 0 && abs(inner.coefficient(1)) == 1) {
    return inner.coefficient(1) > 0 ? *this : reflected(*this);
  }
  if (inner.degree() > 1 || degree() < least_framed_degree) return composed(*this, inner);
  return from_framed({*this, {-inner.coefficient(0) / inner.coefficient(1), 1 / inner.coefficient(1)}});
}

Rational Polynomial::operator()(const Rational& x) const {
  const StandardArithmetic arithmetic;
  if (degree() < 1) return coefficient(0);
  if (const FramedSeries* framed = framed_series(*this)) return framed->series(framed->frame.to_t(x));
  FlintInteger top;
  evaluate_numerator(top, *this, x);
  FlintInteger bottom(mpq_denref(raw(x)));
  fmpz_pow_ui(bottom, bottom, degree());
  fmpz_mul(bottom, bottom, storage_->values->den);
  return quotient(top, bottom);
}

Polynomial operator+(const Polynomial& left, const Polynomial& right) {
  if (left.is_zero() || right.is_zero()) return left.is_zero() ? right : left;
  return with_writing(combine(left, right, fmpq_poly_add), left, '+', right);
}

Polynomial operator-(const Polynomial& left, const Polynomial& right) {
  return right.is_zero() ? left : with_writing(combine(left, right, fmpq_poly_sub), left, '-', right);
}

Polynomial operator-(const Polynomial& operand) {
  if (framed_series(operand) != nullptr || writing_of(operand) != nullptr) return -1 * operand;
  return make_polynomial(operand.basis(), [&](fmpq_poly_struct* result) { fmpq_poly_neg(result, flint(operand)); });
}

Polynomial operator*(const Polynomial& left, const Polynomial& right) {
  const StandardArithmetic arithmetic;
  if (left.is_zero() || right.is_zero()) return {};
  if (const std::optional<Frame> frame = shared_frame(left, right))
    return from_framed({series_in(left, *frame) * series_in(right, *frame), *frame});
  const double terms = std::min(left.degree() + right.degree() + 1.0, 2.0 * nonzero_count(left) * nonzero_count(right));
  require_size(terms * static_cast<double>(height_bits(left) + height_bits(right)));
  const bool by_constant = left.degree() == 0 || right.degree() == 0;
  if (by_constant || common_basis(left, right) == Basis::monomial)
    return with_writing(combine(left, right, multiply), left, '*', right);
  return chebyshev_product(left.in_basis(Basis::chebyshev), right.in_basis(Basis::chebyshev));
}

Polynomial operator/(const Polynomial& left, const Polynomial& divisor) {
  if (divisor.degree() != 0) throw InputError("a polynomial can be divided only by a constant other than zero");
  return left * Polynomial(1 / divisor.coefficient(0));
}

Polynomial pow(const Polynomial& base, int exponent) {
  const StandardArithmetic arithmetic;
  if (exponent < 0) throw InputError("the exponent of a polynomial must not be negative");
  const double degree = static_cast<double>(std::max(base.degree(), 0)) * exponent;
  if (degree > limits::degree) throw InputError("this power is past the degree limit of 20,000");
  if (const FramedSeries* framed = framed_series(base))
    return from_framed({pow(framed->series, exponent), framed->frame});
  const int terms = nonzero_count(base);
  const bool single = terms <= 1 && base.basis() == Basis::monomial;
  const double bits_a_factor = static_cast<double>(height_bits(base) - 1) + std::log2(terms + 1.0);
  require_size((single ? 1 : degree + 1) * exponent * bits_a_factor);
  if (base.basis() == Basis::monomial) {
    Polynomial raised =
        make_polynomial(base.basis(), [&](fmpq_poly_struct* result) { fmpq_poly_pow(result, flint(base), exponent); });
    if (single) return raised;
    confirm(has_value(flint(raised), numerator_at(flint(base)).raised(exponent),
                      Residue::of(flint(base)->den).raised(exponent)),
            "a power of a polynomial");
    return with_writing(std::move(raised), base, '^', exponent, Writing::start);
  }
  if (exponent <= 1) return exponent == 0 ? Polynomial(1) : base;
  const Polynomial half = pow(base, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * base;
}

}  // namespace atomopt
