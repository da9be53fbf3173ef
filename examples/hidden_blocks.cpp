// Bazilevich's reduction: hide three blocks by a rotation, recover them, and solve both forms.
#include <algorithm>
#include <random>

#include "print.hpp"

namespace {

constexpr int size = 9;

/// Blocks of sizes 2, 3 and 4, then the same fixed rotations of pairs of coordinates.
atomopt::Rows hidden_matrix(std::mt19937& random) {
  const auto block_of = [](int row) { return static_cast<int>(row >= 2) + static_cast<int>(row >= 5); };
  atomopt::Rows a(size, std::vector<double>(size));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j)
      a[i][j] = a[j][i] = block_of(i) == block_of(j) ? static_cast<double>(random() % 19) - 9 : 0;
  }
  const auto rotate = [](double& p, double& q) { std::tie(p, q) = std::pair(0.6 * p - 0.8 * q, 0.8 * p + 0.6 * q); };
  for (int turn = 0; turn < 3 * size; ++turn) {
    const int p = turn % size;
    const int q = (turn + 4) % size;
    for (int k = 0; k < size; ++k) rotate(a[p][k], a[q][k]);
    for (int k = 0; k < size; ++k) rotate(a[k][p], a[k][q]);
  }
  return a;
}

}  // namespace

int main() {
  // min sum tr(F_i) x_i subject to I + sum x_i F_i >= 0
  std::mt19937 random(1);
  atomopt::SemidefiniteProgram program{{}, {size}, {}};
  for (int i = 0; i < size; ++i) program.entries.push_back({0, 0, i, i, -1});
  for (int matrix = 1; matrix <= 3; ++matrix) {
    const atomopt::Rows a = hidden_matrix(random);
    program.cost.emplace_back(0);
    for (int i = 0; i < size; ++i) {
      program.cost.back() += atomopt::exact(a[i][i]);
      for (int j = i; j < size; ++j) program.entries.push_back({matrix, 0, i, j, atomopt::exact(a[i][j])});
    }
  }

  atomopt::Reduction reduction = atomopt::reduce(program);
  std::ranges::sort(reduction.blocks);
  for (const int block : reduction.blocks) std::printf("found a block of size %d\n", block);
  const double whole = atomopt::to_double(atomopt::solve_sdp(program, {.reduce = false}).value);
  const double split = atomopt::to_double(atomopt::solve_sdp(reduction.program).value);
  std::printf("residual %.1e\noptimum as one block %.7f, as three %.7f\n", reduction.residual, whole, split);
  return reduction.blocks == std::vector{2, 3, 4} && whole < 0 && std::abs(whole - split) < 1e-6 ? 0 : 1;
}
