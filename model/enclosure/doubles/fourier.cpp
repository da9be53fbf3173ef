#include "model/enclosure/doubles/fourier.hpp"

#include <bit>

#include "model/numbers/real.hpp"
#include "model/support/vector_units.hpp"

namespace atomopt {
namespace {

struct UnitRoot {
  double real = 1;
  double imaginary = 0;
};

/// exp(2 pi i k / size) for k < size / 2. Those for a power of two are rounded from 128 bits.
std::vector<UnitRoot> unit_roots(int size) {
  const Float::Precision precision(128);
  std::vector<UnitRoot> roots(size / 2);
  Float angle;
  Float sine;
  Float cosine;
  for (int power = 1; power < size / 2; power *= 2) {
    mpfr_const_pi(angle.get(), MPFR_RNDN);
    mpfr_sin_cos(sine.get(), cosine.get(), (angle * (2 * power) / size).get(), MPFR_RNDN);
    const UnitRoot turn{static_cast<double>(cosine), static_cast<double>(sine)};
    for (int k = 0; k < power; ++k) {
      roots[power + k] = {turn.real * roots[k].real - turn.imaginary * roots[k].imaginary,
                          turn.real * roots[k].imaginary + turn.imaginary * roots[k].real};
    }
  }
  return roots;
}

/// One level of decimation in frequency.
ATOMOPT_VECTOR_CLONES void butterflies(FourierLanes* data, std::size_t half, const UnitRoot* roots,
                                       std::size_t stride) {
  for (std::size_t k = 0; k < half; ++k) {
    const FourierLanes a = data[k];
    const FourierLanes b = data[half + k];
    const UnitRoot root = roots[k * stride];
    FourierLanes sum;
    FourierLanes turned;
    for (int lane = 0; lane < FourierLanes::width; ++lane) {
      const double real = a.real[lane] - b.real[lane];
      const double imaginary = a.imaginary[lane] - b.imaginary[lane];
      sum.real[lane] = a.real[lane] + b.real[lane];
      sum.imaginary[lane] = a.imaginary[lane] + b.imaginary[lane];
      turned.real[lane] = real * root.real - imaginary * root.imaginary;
      turned.imaginary[lane] = real * root.imaginary + imaginary * root.real;
    }
    data[k] = sum;
    data[half + k] = turned;
  }
}

/// Depth first, so that the small levels stay in the cache.
void transform_part(std::span<FourierLanes> data, const std::vector<UnitRoot>& roots) {
  const std::size_t half = data.size() / 2;
  if (half == 0) return;
  butterflies(data.data(), half, roots.data(), roots.size() / half);
  transform_part(data.first(half), roots);
  transform_part(data.last(half), roots);
}

}  // namespace

void transform(std::span<FourierLanes> data) { transform_part(data, unit_roots(count(data))); }

int reversed_bits(int index, int size) {
  int reversed = 0;
  for (int bit = 1; bit < size; bit *= 2, index /= 2) reversed = 2 * reversed + index % 2;
  return reversed;
}

}  // namespace atomopt
