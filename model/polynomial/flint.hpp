// Owners for FLINT's types. Only model/ includes this: FLINT's macros clash with other libraries.
#pragma once

#include <atomopt/expression.hpp>
#include <mutex>

#include "model/numbers/real.hpp"
#include "model/polynomial/framed_series.hpp"
#include "model/support/arithmetic.hpp"

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

namespace atomopt {

/// In loops over the coefficients of an exact polynomial.
inline constexpr int steps_between_polls = 64;

/// Arranges for FLINT's per-thread cache of integers to be freed when this thread ends.
void free_flint_cache_at_thread_exit();

/// Initializes a FLINT object, clears it at the end of its scope, and stands in for its address.
template <class Struct, void (*Clear)(Struct*)>
class Owned {
 public:
  template <class... Sizes>
  explicit Owned(void (*initialize)(Struct*, Sizes...), std::type_identity_t<Sizes>... sizes) {
    free_flint_cache_at_thread_exit();
    initialize(&value_, sizes...);
  }
  ~Owned() { Clear(&value_); }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }
  Struct* operator->() { return &value_; }
  const Struct* operator->() const { return &value_; }

 private:
  Struct value_{};
};

// FLINT's own initializers are static inline functions, which a type shared between files cannot name.
inline void clear_integer(fmpz* value) { fmpz_clear(value); }
inline void clear_integer_polynomial(fmpz_poly_struct* value) { fmpz_poly_clear(value); }

struct FlintInteger : Owned<fmpz, clear_integer> {
  FlintInteger() : Owned(fmpz_init) {}
  explicit FlintInteger(mpz_srcptr value) : FlintInteger() { fmpz_set_mpz(*this, value); }
};

struct FlintIntegerPolynomial : Owned<fmpz_poly_struct, clear_integer_polynomial> {
  FlintIntegerPolynomial() : Owned(fmpz_poly_init) {}
};

struct FlintMatrix : Owned<fmpz_mat_struct, fmpz_mat_clear> {
  FlintMatrix(slong rows, slong columns) : Owned(fmpz_mat_init, rows, columns) {}
  fmpz* operator()(slong row, slong column) {
    return fmpz_mat_entry(static_cast<fmpz_mat_struct*>(*this), row, column);
  }
};

/// Integer numerators over one denominator, in either basis.
struct Polynomial::Storage {
  Owned<fmpq_poly_struct, fmpq_poly_clear> values{fmpq_poly_init};
  Basis basis = Basis::monomial;
  /// In place of the values.
  std::unique_ptr<const FramedSeries> framed;
  /// A framed series or a long Chebyshev series in powers of x, once that has been asked for.
  mutable std::optional<Polynomial> expansion;
  mutable std::mutex expansion_mutex;
  /// The powers and products that it was made of, and how many parts those have.
  std::optional<Expression> writing;
  int written_parts = 0;
};

const Polynomial& expansion_of(const Polynomial& polynomial);

inline const fmpq_poly_struct* flint(const Polynomial& polynomial) {
  return (polynomial.storage().framed ? expansion_of(polynomial) : polynomial).storage().values;
}

/// The polynomial whose coefficients `fill` writes.
template <class Fill>
Polynomial make_polynomial(Basis basis, Fill fill) {
  const StandardArithmetic arithmetic;
  auto storage = std::make_shared<Polynomial::Storage>();
  fill(static_cast<fmpq_poly_struct*>(storage->values));
  // The bases agree up to degree 1.
  storage->basis = storage->values->length > 2 ? basis : Basis::monomial;
  return Polynomial(std::move(storage));
}

inline Polynomial make_quotient(Basis basis, const fmpz_poly_struct* top, const fmpz* bottom) {
  return make_polynomial(basis, [&](fmpq_poly_struct* result) {
    fmpq_poly_set_fmpz_poly(result, top);
    fmpq_poly_scalar_div_fmpz(result, result, bottom);
  });
}

/// outer(inner), in powers of x.
Polynomial composed(const Polynomial& outer, const Polynomial& inner);

Rational quotient(const fmpz* top, const fmpz* bottom);

/// Sets `value` to q^n times the numerator of the polynomial at x = p/q, by Horner's or Clenshaw's recurrence.
/// Returns whether the sums before the last one were all nonnegative.
bool evaluate_numerator(fmpz* value, const Polynomial& polynomial, const Rational& x);

inline void set_monomial_numerator(fmpz_poly_struct* target, const Polynomial& polynomial) {
  fmpq_poly_get_numerator(target, flint(polynomial.in_basis(Basis::monomial)));
}

}  // namespace atomopt
