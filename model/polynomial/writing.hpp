// A polynomial remembers the powers and products that it was made of. Expanding (x - 2)^400 cancels 600 bits.
#pragma once

#include <atomopt/expression.hpp>

namespace atomopt {

/// Powers and products up to this degree lose little when they are expanded.
inline constexpr int most_expanded_degree = 8;

/// Equal to the polynomial, with none of its powers and products worked out. Null if there are none, or too many.
const Expression* writing_of(const Polynomial& polynomial);

/// Whether a writing comes about only if an operand has one.
enum class Writing { inherit, start };
/// The result must be new, and equal to left + right, left - right, left * right or left ^ right.
Polynomial with_writing(Polynomial result, const Polynomial& left, char operation, const Polynomial& right,
                        Writing writing = Writing::inherit);

/// Of high degree and few terms.
bool is_sparse(const Polynomial& polynomial);
/// Whether it is best evaluated from its writing, or term by term.
bool has_structure(const Polynomial& polynomial);

}  // namespace atomopt
