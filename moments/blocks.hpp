// The diagonal blocks of F(y): the moment matrix, then a localizing matrix for each constraint.
#pragma once

#include <atomopt/sdp.hpp>

#include "model/numbers/numbers.hpp"
#include "model/problem/multivariate.hpp"

namespace atomopt {

/// Its part (a, b) is B_a B_b G, with moments put in for the basis polynomials B up to degree `order`.
template <class Entry>
struct MomentBlock {
  SymmetricMatrix<Entry> matrix;
  int order = 0;
  /// -1 for the moment matrix.
  int constraint = -1;
  /// An equality g = 0 has a block for g and one for -g.
  int sign = 1;
};

inline int half_degree(int degree) { return (std::max(degree, 0) + 1) / 2; }

/// order_of(index) gives the localizing order of each constraint. A negative one leaves it out.
template <class Entry, class OrderOf>
std::vector<MomentBlock<Entry>> moment_blocks(const BasicProblem<Entry>& problem, int order, OrderOf order_of) {
  std::vector<MomentBlock<Entry>> blocks{{SymmetricMatrix<Entry>::scaled_identity(1, 1), order}};
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const BasicConstraint<Entry>& constraint = problem.constraints()[index];
    const int localizing = order_of(index);
    if (localizing < 0) continue;
    blocks.push_back({constraint.matrix, localizing, index});
    if (constraint.relation == Relation::zero) {
      blocks.push_back(
          {constraint.matrix.transformed([](const Entry& entry) { return -entry; }), localizing, index, -1});
    }
  }
  return blocks;
}

/// The blocks that use no moment above `degree`.
template <class Entry>
std::vector<MomentBlock<Entry>> blocks_up_to_degree(const BasicProblem<Entry>& problem, int degree) {
  return moment_blocks(problem, degree / 2, [&](int index) {
    const SymmetricMatrix<Entry>& matrix = problem.constraints()[index].matrix;
    return matrix.degree() < 0 || matrix.degree() > degree ? -1 : (degree - matrix.degree()) / 2;
  });
}

/// Appends a block to the program. expand(a, b, i, j, emit) calls emit(moment, coefficient) for each term of
/// B_a B_b G_ij, where moment 0 is the constant 1.
template <class Expand>
void append_moment_block(SemidefiniteProgram& program, int basis_size, int matrix_size, Expand expand) {
  const int block = count(program.block_sizes);
  program.block_sizes.push_back(basis_size * matrix_size);
  for (int column = 0; column < basis_size * matrix_size; ++column) {
    for (int row = 0; row <= column; ++row) {
      expand(row / matrix_size, column / matrix_size, row % matrix_size, column % matrix_size,
             [&](int moment, const Rational& value) {
               program.entries.push_back({moment, block, row, column, moment == 0 ? -value : value});
             });
    }
  }
}

/// Refuses a relaxation with a block of more than 2,000 rows, or with more than 20 million entries.
void require_relaxation_size(double rows, double entries);

}  // namespace atomopt
