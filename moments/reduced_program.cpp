#include "moments/reduced_program.hpp"

namespace atomopt {
namespace {

/// The blocks of the matrix M with tr M Z = row . z.
std::vector<RationalRows> matrices_of_row(const std::vector<Rational>& row, const Blocks& blocks) {
  std::vector<RationalRows> matrices;
  auto entry = row.begin();
  int below = total_rows(blocks);
  for (const MomentBlock<Polynomial>& block : blocks) {
    const int rows = (block.order + 1) * block.matrix.size();
    below -= rows;
    RationalRows& matrix = matrices.emplace_back(rows, std::vector<Rational>(rows));
    for (int q = 0; q < rows; ++q) {
      matrix[q][q] = *entry++;
      for (int p = q + 1; p < rows; ++p) matrix[p][q] = matrix[q][p] = *entry++ / 2;
      entry += below;
    }
  }
  return matrices;
}

/// Rows that belong to powers of x become those of powers of x - center, one factor at a time. `size` rows share a
/// power.
void shift_rows(RationalRows& matrix, int size, const Rational& center) {
  for (int first = size; first < count(matrix); first += size) {
    for (int p = count(matrix) - 1; p >= first; --p) {
      for (int q = 0; q < count(matrix); ++q) matrix[p][q] -= center * matrix[p - size][q];
    }
  }
}

void transpose(RationalRows& matrix) {
  for (int p = 0; p < count(matrix); ++p) {
    for (int q = 0; q < p; ++q) std::swap(matrix[p][q], matrix[q][p]);
  }
}

/// Appends factor times the blocks, in powers of t, as matrix `number`.
void append_matrix(std::vector<RationalRows> matrices, int number, const Rational& factor, const Blocks& blocks,
                   const ScaledProblem& scaled, SemidefiniteProgram& program) {
  for (int b = 0; b < count(blocks); ++b) {
    const int size = blocks[b].matrix.size();
    RationalRows& matrix = matrices[b];
    shift_rows(matrix, size, scaled.frame.center);
    transpose(matrix);
    shift_rows(matrix, size, scaled.frame.center);
    const Rational scale = factor / scaled.scale_of(blocks[b].constraint);
    for (int q = 0; q < count(matrix); ++q) {
      for (int p = 0; p <= q; ++p) {
        if (matrix[p][q] == 0) continue;
        program.entries.push_back(
            {number, b, p, q, scale * matrix[p][q] / power(scaled.frame.radius, p / size + q / size)});
      }
    }
  }
}

}  // namespace

SemidefiniteProgram reduced_program(const Blocks& blocks, const std::vector<RationalRows>& f,
                                    const DualEquations& equations, const ScaledProblem& scaled) {
  SemidefiniteProgram program;
  for (const RationalRows& block : f) program.block_sizes.push_back(count(block));
  append_matrix(f, 0, -1, blocks, scaled, program);
  // Row i holds derivatives of order i in x, and radius^i / i! makes them Taylor coefficients in t.
  Rational factor = 1;
  for (int i = 1; i <= count(equations.a); ++i) {
    factor *= scaled.frame.radius / i;
    program.cost.push_back(factor * equations.b[i - 1] / scaled.objective_scale);
    append_matrix(matrices_of_row(equations.a[i - 1], blocks), i, factor, blocks, scaled, program);
  }
  return program;
}

}  // namespace atomopt
