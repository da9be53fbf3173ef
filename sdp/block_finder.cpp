#include "sdp/block_finder.hpp"

#include <algorithm>

#include "model/numbers/numbers.hpp"
#include "sdp/invariant_subspaces.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

/// Random combinations of the members, each of which counts with unit size.
Matrices combinations(const Family& family, int number, Random& random) {
  Matrices result(number, Eigen::MatrixXd::Zero(family.size, family.size));
  for (const std::vector<Family::Entry>& member : family.members) {
    double largest = 0;
    for (const Family::Entry& entry : member) largest = std::max(largest, std::abs(entry.value));
    for (Eigen::MatrixXd& sum : result) {
      const double weight = random.next();
      for (const auto& [row, column, value] : member) {
        if (largest > 0) sum(std::max(row, column), std::min(row, column)) += weight * (value / largest);
      }
    }
  }
  for (Eigen::MatrixXd& sum : result) {
    sum = sum.selfadjointView<Eigen::Lower>();
    sum.normalize();
  }
  return result;
}

/// Equal eigenvalues for random combinations mean equal characteristic polynomials for all combinations.
std::vector<bool> find_copies(const Matrices& probes, const Eigen::MatrixXd& h, const std::vector<int>& sizes,
                              double tolerance) {
  std::vector<Eigen::VectorXd> fingerprints;
  std::vector<bool> is_copy;
  int start = 0;
  for (const int size : sizes) {
    Eigen::VectorXd fingerprint(size * count(probes));
    const auto columns = h.middleCols(start, size);
    for (Eigen::Index k = 0; k < count(probes); ++k)
      fingerprint.segment(k * size, size) = eigenvalues(columns.transpose() * probes[k] * columns);
    is_copy.push_back(std::ranges::any_of(fingerprints, [&](const Eigen::VectorXd& earlier) {
      return earlier.size() == fingerprint.size() && (earlier - fingerprint).norm() <= tolerance;
    }));
    fingerprints.push_back(std::move(fingerprint));
    start += size;
  }
  return is_copy;
}

}  // namespace

Eigen::MatrixXd Family::dense(int member) const {
  Eigen::MatrixXd lower = Eigen::MatrixXd::Zero(size, size);
  for (const auto& [row, column, value] : members[member]) lower(std::max(row, column), std::min(row, column)) += value;
  return lower.selfadjointView<Eigen::Lower>();
}

BlockSplit find_blocks(const Family& family, double tolerance) {
  Random random;
  // Two combinations almost always generate the whole algebra. If they split more than the family does, take more.
  for (int number = 2;; number *= 5) {
    const Matrices generators = combinations(family, number, random);
    Subspaces subspaces = irreducible_subspaces(generators, tolerance, random);
    if (subspaces.sizes.size() == 1) break;
    BlockSplit split{std::move(subspaces.basis), std::move(subspaces.sizes), {}, {}};
    for (int member = 0; member < count(family.members) && split.residual <= tolerance; ++member) {
      const Eigen::MatrixXd original = family.dense(member);
      // A H = H B holds for the block diagonal B, so the residual needs no second full product.
      Eigen::MatrixXd rest = original * split.h;
      Matrices& blocks = split.blocks.emplace_back();
      int start = 0;
      for (const int size : split.sizes) {
        blocks.emplace_back(split.h.middleCols(start, size).transpose() * rest.middleCols(start, size));
        rest.middleCols(start, size) -= split.h.middleCols(start, size) * blocks.back();
        start += size;
      }
      if (!original.isZero(0)) split.residual = std::max(split.residual, rest.stableNorm() / original.stableNorm());
    }
    if (split.residual <= tolerance) {
      split.is_copy = find_copies({generators[0], generators[1]}, split.h, split.sizes, tolerance);
      return split;
    }
    if (number >= std::min(count(family.members), 48)) break;
  }
  return {{}, {family.size}, {false}, {}};
}

}  // namespace atomopt
