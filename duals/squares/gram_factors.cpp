#include "duals/squares/sum_of_squares.hpp"

#include <algorithm>
#include <array>

namespace atomopt {
namespace {

/// What entry (p, q) of a block's Z multiplies, together with its mirror image.
Polynomial term(const MomentBlock<Polynomial>& block, int p, int q) {
  const PolynomialMatrix& matrix = block.matrix;
  const int size = matrix.size();
  return (Polynomial::chebyshev(p / size) * Polynomial::chebyshev(q / size) * matrix(p % size, q % size) *
          (p == q ? 1 : 2))
      .in_basis(Basis::chebyshev);
}

/// An entry whose term has exactly this degree, in the earliest block that has one.
std::optional<std::array<int, 3>> entry_of_degree(const Blocks& blocks, int degree) {
  for (int b = 0; b < count(blocks); ++b) {
    const PolynomialMatrix& matrix = blocks[b].matrix;
    for (int k = 0; k < matrix.size() * matrix.size(); ++k) {
      const Polynomial& entry = matrix(k / matrix.size(), k % matrix.size());
      const int rest = degree - entry.degree();
      if (entry.is_zero() || rest < 0 || rest > 2 * blocks[b].order) continue;
      const int one = (rest + 1) / 2 * matrix.size() + k / matrix.size();
      const int other = rest / 2 * matrix.size() + k % matrix.size();
      return std::array{b, std::max(one, other), std::min(one, other)};
    }
  }
  return std::nullopt;
}

/// Rounds Z, then moves what the identity misses into Z, from the top degree down. False if a degree has no entry.
bool round_to_identity(const Blocks& blocks, const Polynomial& target, long bits, std::vector<RationalRows>& z) {
  Polynomial missing = target;
  for (int b = 0; b < count(z); ++b) {
    for (int p = 0; p < count(z[b]); ++p) {
      for (int q = 0; q <= p; ++q) {
        z[b][p][q] = round_to_grid(z[b][p][q], -bits, Rounding::nearest);
        if (z[b][p][q] != 0) missing = missing - term(blocks[b], p, q) * z[b][p][q];
      }
    }
  }
  while (!missing.is_zero()) {
    const int degree = missing.degree();
    const std::optional<std::array<int, 3>> entry = entry_of_degree(blocks, degree);
    if (!entry) return false;
    const auto [b, p, q] = *entry;
    const Polynomial polynomial = term(blocks[b], p, q);
    const Rational change = missing.in_basis(Basis::chebyshev).coefficient(degree) / polynomial.coefficient(degree);
    z[b][p][q] += change;
    missing = missing - polynomial * change;
  }
  return true;
}

/// Z = L D L' gives one square for each pivot that is not zero.
void append_squares(const ScaledProblem& scaled, const MomentBlock<Polynomial>& block, RationalRows& z,
                    Squares& squares) {
  const int size = block.matrix.size();
  const Rational scale = block.sign / scaled.scale_of(block.constraint);
  for (int k = 0; k < count(z); ++k) {
    if (z[k][k] == 0) continue;
    WeightedSquare& square =
        squares.emplace_back(WeightedSquare{block.constraint, z[k][k] * scale, std::vector<Polynomial>(size)});
    for (int p = k; p < count(z); ++p) {
      const Rational share = z[p][k] / z[k][k];
      square.vector[p % size] = square.vector[p % size] + Polynomial::chebyshev(p / size) * share;
      for (int q = k + 1; q <= p; ++q) z[p][q] -= share * z[q][k];
    }
    for (Polynomial& entry : square.vector) entry = scaled.in_original_variable(entry);
  }
}

}  // namespace

std::optional<Squares> exact_squares(const ScaledProblem& scaled, const Blocks& blocks, const Polynomial& target,
                                     std::vector<RationalRows> z, long bits) {
  const auto is_indefinite = [](const RationalRows& block) { return definiteness(block) == Definiteness::indefinite; };
  if (!round_to_identity(blocks, target, bits, z) || std::ranges::any_of(z, is_indefinite)) return std::nullopt;
  Squares squares;
  for (int b = 0; b < count(z); ++b) append_squares(scaled, blocks[b], z[b], squares);
  return squares;
}

}  // namespace atomopt
