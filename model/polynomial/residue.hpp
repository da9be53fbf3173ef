// Arithmetic modulo a prime, in code of our own. Prover and checker share FLINT, so checking a proof cannot reveal a
// wrong result of it. An identity that the result must meet, tried at one point, does.
#pragma once

#include <cstdint>
#include <vector>

#include "model/polynomial/flint.hpp"
#include "model/support/miscalculation.hpp"

namespace atomopt {

class Residue {
 public:
  /// The largest below 2^32, so that a product fits a word.
  static constexpr std::uint64_t prime = 4'294'967'291;

  constexpr explicit Residue(std::uint64_t value = 0) : value_(value % prime) {}
  static Residue of(const fmpz* value) { return Residue(fmpz_fdiv_ui(value, prime)); }

  friend Residue operator+(Residue a, Residue b) { return Residue(a.value_ + b.value_); }
  friend Residue operator-(Residue a, Residue b) { return Residue(a.value_ + prime - b.value_); }
  friend Residue operator*(Residue a, Residue b) { return Residue(a.value_ * b.value_); }
  friend bool operator==(Residue a, Residue b) = default;
  Residue raised(slong exponent) const;
  std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_;
};

/// Far from the small integers at which results are interpolated.
inline constexpr Residue fresh_point(2'718'281'828);

/// bottom^degree p(top / bottom), for a polynomial of FLINT with integer coefficients or for the numerator of one.
template <class FlintPolynomial>
Residue numerator_at(const FlintPolynomial& p, Residue top = fresh_point, Residue bottom = Residue(1)) {
  Residue sum;
  Residue scale(1);
  for (slong k = p->length - 1; k >= 0; --k, scale = scale * bottom)
    sum = sum * top + scale * Residue::of(p->coeffs + k);
  return sum;
}

/// The matrix times (1, t, t^2, ...) at the fresh point t.
std::vector<Residue> rows_at_fresh_point(const fmpz_mat_struct* matrix);
std::vector<Residue> times(const fmpz_mat_struct* matrix, const std::vector<Residue>& vector);
/// Whether this is det(t I - M) at the fresh point t.
bool is_characteristic_value(Residue claimed, const fmpz_mat_struct* matrix);

}  // namespace atomopt
