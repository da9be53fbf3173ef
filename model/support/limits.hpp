// The stated limits on input.
#pragma once

#include <cstddef>

namespace atomopt::limits {

inline constexpr int degree = 20'000;
inline constexpr int matrix_size = 200;
inline constexpr int list_length = 1'000'000;
/// The steps of all sums, when those that are not kept as sums over data are written out.
inline constexpr double summed_steps = 1e7;
inline constexpr int nesting = 5'000;
inline constexpr long digits = 1'000'000;
inline constexpr double number_bits = 3.3220 * digits;
inline constexpr std::size_t text_bytes = std::size_t{64} << 20;
/// All coefficients of one polynomial together: 256 MB.
inline constexpr double polynomial_bits = 8.0 * (1 << 28);
/// Distinct numbers, polynomials and operations in an expression that is no polynomial.
inline constexpr std::size_t expression_parts = 200'000;
/// The steps that definitions add when each use is written out, and how deep they may use each other.
inline constexpr double expanded_steps = 1e6;
inline constexpr int definition_depth = 100;
/// The size of a matrix with entries that are not polynomials.
inline constexpr int expression_matrix_size = 10;
/// The size of a matrix under inv, eigmin, eigmax or norm, unless it is polynomial or s I - A for a constant A.
inline constexpr int general_matrix_size = 12;
inline constexpr int resolvent_size = 40;
/// The states, the inputs and the outputs of a model whose peak gain is the objective.
inline constexpr int model_size = 500;
/// The numbers that a design finds.
inline constexpr int unknowns = 2000;
/// Cases in one constraint, once every `and` inside an `or` is multiplied out.
inline constexpr std::size_t alternatives = 1000;
/// Pairs of terms in one product of polynomials in several variables.
inline constexpr double term_products = 4e6;

}  // namespace atomopt::limits
