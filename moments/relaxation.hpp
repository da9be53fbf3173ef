// The moment relaxation of a problem in one variable, as a semidefinite program.
#pragma once

#include "moments/blocks.hpp"
#include "sdp/nodal_form.hpp"

namespace atomopt {

using Blocks = std::vector<MomentBlock<Polynomial>>;

/// The size of F.
int total_rows(const Blocks& blocks);

/// min sum of objective_k y_k over k = 1..degree, subject to F(y) >= 0, where y_k is the moment of B_k and y_0 = 1.
/// Terms above `degree` are dropped. In powers of x - x0, that is the paper's reduction.
SemidefiniteProgram moment_program(const Polynomial& objective, const Blocks& blocks, Basis basis, int degree);

/// Where the terms of the top degree all have one sign and the objective has none, Z must be zero in their rows, so the
/// dual has no interior. Lowers those orders, drops blocks that vanish, and returns the degree that is left.
int trim_forced_zeros(Blocks& blocks, int objective_degree, int degree);

/// Sets the odd moments to zero, which an even problem allows, and so lets each block split in two.
void drop_odd_moments(SemidefiniteProgram& program);

/// For moment_program in the Chebyshev basis with nothing dropped, whose scalar blocks are Toeplitz plus Hankel.
/// basis[u][a] is T_a(node u). Nothing if there is a matrix constraint.
std::optional<NodalForm> nodal_form(const Blocks& blocks, int degree);

}  // namespace atomopt
