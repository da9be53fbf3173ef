// The stated limits on input.
#pragma once

#include <cstddef>

namespace atomopt::limits {

inline constexpr int degree = 20'000;
inline constexpr int matrix_size = 200;
inline constexpr int nesting = 5'000;
inline constexpr long digits = 1'000'000;
inline constexpr double number_bits = 3.3220 * digits;
inline constexpr std::size_t text_bytes = std::size_t{64} << 20;
/// All coefficients of one polynomial together: 256 MB.
inline constexpr double polynomial_bits = 8.0 * (1 << 28);
/// Pairs of terms in one product of polynomials in several variables.
inline constexpr double term_products = 4e6;

}  // namespace atomopt::limits
