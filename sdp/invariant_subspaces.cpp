// Every invariant subspace is spanned by eigenvectors of a random symmetric element of the generators' algebra.
// Eigenspaces that a generator couples belong together. Eigenvalues that repeat mean copies of a block, or a block of
// complex or quaternion type; only the copies split.
#include "sdp/invariant_subspaces.hpp"

#include <algorithm>

#include "model/numbers/numbers.hpp"
#include "model/support/components.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

using Eigen::MatrixXd;

/// A run of columns whose eigenvalues agree.
struct Cluster {
  int start;
  int size;
};

struct Piece {
  MatrixXd columns;
  /// Simple eigenvalues that are all coupled cannot split further.
  bool irreducible;
};

/// Products are included, since the eigenvalues of a plain combination can repeat without reason.
MatrixXd generic_element(const Matrices& generators, Random& random) {
  const Eigen::Index size = generators.front().rows();
  MatrixXd word;
  for (int factor = 0; factor < 4; ++factor) {
    MatrixXd sum = MatrixXd::Zero(size, size);
    for (const MatrixXd& generator : generators) sum += random.next() * generator;
    sum = sum.normalized() * std::sqrt(static_cast<double>(size)) / 2 + MatrixXd::Identity(size, size);
    word = factor == 0 ? sum : MatrixXd(word * sum);
  }
  return word + word.transpose();
}

Matrices transformed(const Matrices& generators, const MatrixXd& basis) {
  Matrices result;
  for (const MatrixXd& generator : generators) result.emplace_back(basis.transpose() * (generator * basis));
  return result;
}

/// The generators in the eigenbasis of a generic element.
class Eigenbasis {
 public:
  Eigenbasis(const Matrices& generators, double tolerance, Random& random) {
    Spectrum found = spectrum(generic_element(generators, random));
    const double resolution = std::max(100 * tolerance, 1e-9) * found.values.cwiseAbs().maxCoeff();
    for (int k = 0; k < found.values.size(); ++k) {
      if (k == 0 || found.values(k) - found.values(k - 1) > resolution) clusters_.push_back({k, 0});
      ++clusters_.back().size;
    }
    vectors_ = std::move(found.vectors);
    generators_ = transformed(generators, vectors_);
  }

  bool has_repeats() const { return count(clusters_) < vectors_.cols(); }

  /// Couplings below the threshold count as noise.
  std::vector<Piece> pieces(double threshold, Random& random) const {
    std::vector<Piece> result;
    for (const std::vector<int>& group : groups(threshold)) split_group(group, threshold, random, result);
    return result;
  }

  /// The size of what lies outside the blocks, where no eigenvalue repeats.
  double rest_outside(double threshold) const {
    std::vector<int> owner(clusters_.size());
    for (const std::vector<int>& group : groups(threshold)) {
      for (const int c : group) owner[c] = group.front();
    }
    double sum = 0;
    for (const MatrixXd& generator : generators_) {
      for (int d = 0; d < count(owner); ++d) {
        for (int c = 0; c < count(owner); ++c) sum += owner[c] == owner[d] ? 0 : generator(c, d) * generator(c, d);
      }
    }
    return std::sqrt(sum);
  }

 private:
  std::vector<std::vector<int>> groups(double threshold) const {
    Components coupled(count(clusters_));
    for (int d = 0; d < count(clusters_); ++d) {
      for (int c = d + 1; c < count(clusters_); ++c) {
        if (strongest(c, d).second > threshold) coupled.join(c, d);
      }
    }
    return coupled.groups();
  }

  auto coupling(int generator, int c, int d) const {
    return generators_[generator].block(clusters_[c].start, clusters_[d].start, clusters_[c].size, clusters_[d].size);
  }

  /// The generator that couples two clusters most, and how much.
  std::pair<int, double> strongest(int c, int d) const {
    std::pair<int, double> best{0, 0};
    for (int g = 0; g < count(generators_); ++g) {
      if (const double size = coupling(g, c, d).norm(); size > best.second) best = {g, size};
    }
    return best;
  }

  /// A rotation for each cluster that makes its strongest coupling to an earlier one a multiple of the identity.
  Matrices align(const std::vector<int>& group) const {
    const int size = clusters_[group.front()].size;
    Matrices rotations(group.size());
    rotations.front() = MatrixXd::Identity(size, size);
    std::vector<std::pair<double, int>> links(group.size(), {-1, 0});
    for (int newest = 0, placed = 1; placed < count(group); ++placed) {
      int next = -1;
      for (int k = 0; k < count(group); ++k) {
        if (rotations[k].size() > 0) continue;
        links[k] = std::max(links[k], {strongest(group[k], group[newest]).second, newest});
        if (next < 0 || links[k] > links[next]) next = k;
      }
      const int parent = links[next].second;
      rotations[next] = nearest_orthogonal(
          coupling(strongest(group[next], group[parent]).first, group[next], group[parent]) * rotations[parent]);
      newest = next;
    }
    return rotations;
  }

  /// Splits the space of one cluster into the smallest subspaces that all aligned couplings keep.
  Matrices orbits(const std::vector<int>& group, const Matrices& rotations, double threshold, Random& random) const {
    const int size = clusters_[group.front()].size;
    Matrices actions(4, MatrixXd::Zero(size, size));
    for (int c = 0; c < count(group); ++c) {
      for (int d = 0; d < count(group); ++d) {
        for (int g = 0; g < count(generators_); ++g) {
          const MatrixXd aligned = rotations[c].transpose() * coupling(g, group[c], group[d]) * rotations[d];
          for (MatrixXd& action : actions) action += (random.next() / count(group)) * aligned;
        }
      }
    }
    MatrixXd basis(size, size);
    int found = 0;
    const auto extend = [&](Eigen::VectorXd vector, double least) {
      for (int pass = 0; pass < 2; ++pass)
        vector -= basis.leftCols(found) * (basis.leftCols(found).transpose() * vector);
      if (found < size && vector.norm() > least) basis.col(found++) = vector.normalized();
    };
    Matrices result;
    while (found < size) {
      const int start = found;
      extend(Eigen::VectorXd::NullaryExpr(size, [&] { return random.next(); }), 0);
      for (int k = start; k < found; ++k) {
        for (const MatrixXd& action : actions) extend(action * basis.col(k), threshold);
      }
      result.emplace_back(basis.middleCols(start, found - start));
    }
    return result;
  }

  void split_group(const std::vector<int>& group, double threshold, Random& random, std::vector<Piece>& result) const {
    const int size = clusters_[group.front()].size;
    const bool uniform = std::ranges::all_of(group, [&](int c) { return clusters_[c].size == size; });
    const Matrices rotations = uniform && size > 1 ? align(group) : Matrices();
    const bool aligned = !rotations.empty() && std::ranges::all_of(rotations, [](const MatrixXd& rotation) {
      return rotation.isUnitary(1e-9);
    });
    for (const MatrixXd& orbit : aligned ? orbits(group, rotations, threshold, random) : Matrices(1)) {
      Matrices parts;
      Eigen::Index width = 0;
      for (int k = 0; k < count(group); ++k) {
        parts.emplace_back(vectors_.middleCols(clusters_[group[k]].start, clusters_[group[k]].size));
        if (aligned) parts.back() = parts.back() * rotations[k] * orbit;
        width += parts.back().cols();
      }
      Piece& piece = result.emplace_back(Piece{MatrixXd(vectors_.rows(), width), width == count(group)});
      for (const MatrixXd& part : parts) piece.columns.middleCols(width -= part.cols(), part.cols()) = part;
    }
  }

  MatrixXd vectors_;
  std::vector<Cluster> clusters_;
  Matrices generators_;
};

/// Turns the basis a little, to shrink what lies outside the blocks. Returns the size of the rest.
/// Noise in the data reaches eigenvectors magnified by close eigenvalues, and this takes that back.
double polish(const Matrices& generators, Subspaces& subspaces, double tolerance) {
  const Eigen::Index size = subspaces.basis.rows();
  MatrixXd inside = MatrixXd::Zero(size, size);
  int start = 0;
  for (const int width : subspaces.sizes) {
    inside.block(start, start, width, width).setOnes();
    start += width;
  }
  for (int round = 0;; ++round) {
    Matrices blocks = transformed(generators, subspaces.basis);
    const auto commutator = [](const MatrixXd& a, const MatrixXd& b) -> MatrixXd { return a * b - b * a; };
    Matrices outside;
    double residual = 0;
    for (MatrixXd& block : blocks) {
      outside.emplace_back(block - block.cwiseProduct(inside));
      block -= outside.back();
      residual = std::max(residual, outside.back().norm());
    }
    if (residual <= tolerance / 4 || round == 2) return residual;
    // Conjugate gradients for the skew K that makes outside + block K - K block least.
    MatrixXd rest = MatrixXd::Zero(size, size);
    for (int g = 0; g < count(blocks); ++g) rest -= commutator(blocks[g], outside[g]);
    MatrixXd turn = MatrixXd::Zero(size, size);
    MatrixXd heading = rest;
    const double enough = 1e-8 * rest.squaredNorm();
    for (int iteration = 0; iteration < 40 && rest.squaredNorm() > enough; ++iteration) {
      MatrixXd image = 1e-9 * heading;
      for (const MatrixXd& block : blocks) image += commutator(block, commutator(block, heading));
      const double before = rest.squaredNorm();
      const double length = before / heading.cwiseProduct(image).sum();
      turn += length * heading;
      rest -= length * image;
      heading = rest + (rest.squaredNorm() / before) * heading;
    }
    if (turn.allFinite()) subspaces.basis = nearest_orthogonal(subspaces.basis + subspaces.basis * turn);
  }
}

/// Splits each piece that may split further, within its own columns.
Subspaces descend(const Matrices& generators, const std::vector<Piece>& pieces, Subspaces coarse, double tolerance,
                  Random& random) {
  coarse.sizes.clear();
  Eigen::Index start = 0;
  for (const Piece& piece : pieces) {
    auto columns = coarse.basis.middleCols(start, piece.columns.cols());
    start += columns.cols();
    if (piece.irreducible) {
      coarse.sizes.push_back(static_cast<int>(columns.cols()));
      continue;
    }
    const Subspaces fine = irreducible_subspaces(transformed(generators, columns), tolerance, random);
    columns = columns * fine.basis;
    coarse.sizes.insert(coarse.sizes.end(), fine.sizes.begin(), fine.sizes.end());
  }
  return coarse;
}

}  // namespace

Subspaces irreducible_subspaces(const Matrices& generators, double tolerance, Random& random) {
  const auto size = static_cast<int>(generators.front().rows());
  for (int draw = 0; draw < 3 && size > 1; ++draw) {
    const Eigenbasis eigenbasis(generators, tolerance, random);
    // A coupling is typically near 1 / size. Cut boldly first; the residual decides.
    std::size_t refused = 0;
    for (const double threshold : {1e-3 / size, 1e-5 / size, tolerance / size}) {
      const std::vector<Piece> pieces = eigenbasis.pieces(threshold, random);
      if (pieces.size() == 1) break;
      if (std::exchange(refused, pieces.size()) == pieces.size()) continue;
      Subspaces subspaces{MatrixXd(size, size), {}};
      Eigen::Index start = 0;
      for (const Piece& piece : pieces) {
        subspaces.basis.middleCols(start, piece.columns.cols()) = piece.columns;
        subspaces.sizes.push_back(static_cast<int>(piece.columns.cols()));
        start += piece.columns.cols();
      }
      const bool is_clean = !eigenbasis.has_repeats() && eigenbasis.rest_outside(threshold) <= tolerance / 4;
      if (is_clean || polish(generators, subspaces, tolerance) <= tolerance)
        return descend(generators, pieces, std::move(subspaces), tolerance, random);
    }
    // Eigenvalues can also meet by chance, which another draw undoes.
    if (!eigenbasis.has_repeats()) break;
  }
  return {MatrixXd::Identity(size, size), {size}};
}

}  // namespace atomopt
