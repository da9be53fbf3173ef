// The public calls for block-diagonalization.
#include <cmath>

#include "model/support/arithmetic.hpp"
#include "sdp/sdpa.hpp"
#include "sdp/spectrum.hpp"
#include "sdp/splitting.hpp"

namespace atomopt {
namespace {

void require_noise_share(const ReduceOptions& options) {
  if (!(options.tolerance >= 1e-14 && options.tolerance <= 1e-3))
    throw InputError("the tolerance must be from 1e-14 to 1e-3");
}

Family family_of(const std::vector<Rows>& matrices, double tolerance) {
  if (matrices.empty() || matrices.front().empty()) throw InputError("the family needs at least one matrix with a row");
  Family family{count(matrices.front()), {}};
  for (const Rows& rows : matrices) {
    const Eigen::MatrixXd matrix = to_matrix(rows);
    const bool square = count(rows) == family.size &&
                        std::ranges::all_of(rows, [&](const auto& row) { return count(row) == family.size; });
    if (!square || !matrix.allFinite() || !matrix.isApprox(matrix.transpose(), tolerance)) {
      throw InputError("matrix " + std::to_string(family.members.size()) +
                       " is not finite, symmetric and of the first one's size");
    }
    std::vector<Family::Entry>& member = family.members.emplace_back();
    for (int i = 0; i < family.size; ++i) {
      for (int j = 0; j <= i; ++j) member.push_back({i, j, matrix(i, j) / 2 + matrix(j, i) / 2});
    }
  }
  return family;
}

}  // namespace

BlockDiagonalization block_diagonalize(const std::vector<Rows>& matrices, const ReduceOptions& options) {
  const StandardArithmetic arithmetic;
  require_noise_share(options);
  const Family family = family_of(matrices, options.tolerance);
  const BlockSplit split = find_blocks(family, options.tolerance);
  const bool whole = split.sizes.size() == 1;
  BlockDiagonalization result{
      to_rows(whole ? Eigen::MatrixXd::Identity(family.size, family.size) : split.h), split.sizes, {}, split.residual};
  for (int member = 0; member < count(matrices); ++member) {
    std::vector<Rows>& blocks = result.blocks.emplace_back();
    for (int part = 0; part < count(split.sizes); ++part)
      blocks.push_back(whole ? matrices[member] : to_rows(split.blocks[member][part]));
  }
  return result;
}

Reduction reduce(const SemidefiniteProgram& program, const ReduceOptions& options) {
  const StandardArithmetic arithmetic;
  validate(program);
  require_noise_share(options);
  for (const SemidefiniteProgram::Entry& entry : program.entries) {
    if (binary_exponent(entry.value) > 1000)
      throw InputError("an entry is past the limit of 1e300 for block reduction");
  }
  const Splitting splitting(program, Splitting::Effort::finest, options.tolerance);
  return {splitting.program(), splitting.found_sizes(), splitting.residual()};
}

}  // namespace atomopt
