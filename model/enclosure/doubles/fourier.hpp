// The discrete Fourier transform, with a bound on its rounding. A library would choose its algorithm, and so its
// errors, by the machine.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace atomopt {

/// Eight transforms run side by side, which makes them vector instructions.
struct FourierLanes {
  static constexpr int width = 8;

  std::array<double, width> real{};
  std::array<double, width> imaginary{};
};

/// Replaces c_k by the sums of c_k exp(2 pi i k m / size), with that for m at the place reversed_bits(m, size).
/// The size must be a power of two up to 2^20.
void transform(std::span<FourierLanes> data);
int reversed_bits(int index, int size);

/// Each sum errs by at most this times the sum of all |c_k|, apart from underflow. There are at most 20 levels. A root
/// of unity is a product of at most 19 rounded ones, and each factor with its product adds less than 4 u, so it errs by
/// less than 76 u. Each c_k reaches each sum on one path, where a level adds a sum, a product and a root: 80 u. And
/// 20 * 80 u < 2^-42.
inline constexpr double fourier_error = 0x1p-42;

}  // namespace atomopt
