// Semidefinite programs: the solver, SDPA files and block-diagonalization. Results here are floating-point estimates.
#pragma once

#include <atomopt/control.hpp>
#include <atomopt/numbers.hpp>

namespace atomopt {

/// min c'x subject to x_1 F_1 + ... + x_m F_m - F_0 >= 0, with block diagonal symmetric F_i.
struct SemidefiniteProgram {
  /// One entry of F_matrix. Block, row and column count from 0; give (row, column) or (column, row), not both.
  struct Entry {
    int matrix = 0;
    int block = 0;
    int row = 0;
    int column = 0;
    Rational value;
  };
  std::vector<Rational> cost;
  /// A negative size marks a diagonal block.
  std::vector<int> block_sizes;
  /// Entries at the same place add up.
  std::vector<Entry> entries;
};

SemidefiniteProgram parse_sdpa(std::string_view text, std::string_view file = "<text>");
/// The SDPA sparse format, with each line of `comment` in front. Numbers keep 40 digits.
std::string to_sdpa(const SemidefiniteProgram& program, std::string_view comment = {});

enum class SdpStatus { undecided, optimal, primal_infeasible, dual_infeasible };
std::string_view to_string(SdpStatus status);

struct SdpOptions {
  /// Digits to which the gap and the residuals must vanish, up to 100. Above 12, the solver aims at as many in x.
  int digits = 7;
  /// Look for hidden blocks first.
  bool reduce = true;
  Control control = {};
};

struct SdpSolution {
  SdpStatus status = SdpStatus::undecided;
  /// c'x and tr F_0 Y at the last point.
  Rational value;
  Rational dual_value;
  std::vector<Rational> x;
  /// Y, block by block. A diagonal block is one row that holds its diagonal.
  std::vector<Rows> dual;
  /// Relative errors of the matrix inequality, of tr F_i Y = c_i, and of value = dual_value.
  double primal_residual = 0;
  double dual_residual = 0;
  double gap = 0;
  int iterations = 0;
  /// Decimal digits of the arithmetic that gave the answer.
  int working_digits = 0;
  StopReason stop_reason = StopReason::none;
  /// The significant digits that x needs for the residuals to hold. x is rounded to them.
  int x_digits = 0;
  /// Not empty if x is so large that the optimum may only be approached, and small changes in the data may move it far.
  std::string warning;
};

SdpSolution solve_sdp(const SemidefiniteProgram& program, const SdpOptions& options = {});

struct ReduceOptions {
  /// The largest share of a matrix, in the Frobenius norm, that may be dropped as noise.
  double tolerance = 1e-8;
};

struct BlockDiagonalization {
  /// Orthogonal: H' A H is block diagonal for each matrix A.
  Rows h;
  /// One size alone means that the family does not split.
  std::vector<int> sizes;
  /// blocks[matrix][block].
  std::vector<std::vector<Rows>> blocks;
  /// The largest share of a matrix that lies outside the blocks.
  double residual = 0;
};

/// The finest simultaneous orthogonal block-diagonalization of symmetric matrices. Deterministic.
BlockDiagonalization block_diagonalize(const std::vector<Rows>& matrices, const ReduceOptions& options = {});

struct Reduction {
  /// The same variables and optimum, with equivalent blocks kept once.
  SemidefiniteProgram program;
  /// The sizes of all blocks found, copies included.
  std::vector<int> blocks;
  double residual = 0;
};

Reduction reduce(const SemidefiniteProgram& program, const ReduceOptions& options = {});

}  // namespace atomopt
