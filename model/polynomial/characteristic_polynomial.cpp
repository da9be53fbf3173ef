// From its images modulo primes. FLINT's fmpz_mat_charpoly does the same, but it cannot be stopped, and before version
// 3.3 it is wrong unless its output starts as 0.
#include "model/polynomial/characteristic_polynomial.hpp"

#include "model/polynomial/residue.hpp"
#include "model/support/watch.hpp"

namespace atomopt {
namespace {

/// By Hadamard's inequality, the principal minors sum in size to at most the product of 1 + |row| over the rows.
flint_bitcnt_t coefficient_bits(const fmpz_mat_struct* matrix) {
  flint_bitcnt_t bits = 0;
  FlintInteger length;
  for (slong i = 0; i < matrix->r; ++i) {
    fmpz_zero(length);
    for (slong j = 0; j < matrix->c; ++j)
      fmpz_addmul(length, fmpz_mat_entry(matrix, i, j), fmpz_mat_entry(matrix, i, j));
    fmpz_sqrt(length, length);
    fmpz_add_ui(length, length, 2);
    bits += fmpz_bits(length);
  }
  return bits;
}

/// They are kept, since finding one takes longer than a small matrix does.
ulong large_prime(int index) {
  static thread_local std::vector<ulong> primes;
  while (count(primes) <= index)
    primes.push_back(n_nextprime(primes.empty() ? ulong{1} << (FLINT_BITS - 2) : primes.back(), 1));
  return primes[index];
}

}  // namespace

void set_characteristic_polynomial(fmpz_poly_struct* result, const fmpz_mat_struct* matrix) {
  const slong size = matrix->r;
  // One bit more for the sign, and one since the modulus may only just reach its length.
  const flint_bitcnt_t bits = coefficient_bits(matrix) + 2;
  FlintInteger modulus;
  fmpz_one(modulus);
  for (int index = 0; fmpz_bits(modulus) < bits; ++index) {
    Watch::poll_in_scope();
    const ulong prime = large_prime(index);
    Owned<nmod_mat_struct, nmod_mat_clear> reduced(nmod_mat_init, size, size, prime);
    Owned<nmod_poly_struct, nmod_poly_clear> image(nmod_poly_init, prime);
    fmpz_mat_get_nmod_mat(reduced, matrix);
    nmod_mat_charpoly(image, reduced);
    index == 0 ? fmpz_poly_set_nmod_poly(result, image) : fmpz_poly_CRT_ui(result, result, modulus, image, 1);
    fmpz_mul_ui(modulus, modulus, prime);
  }
  confirm(is_characteristic_value(numerator_at(result), matrix), "a characteristic polynomial");
}

}  // namespace atomopt
