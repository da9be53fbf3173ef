#include "moments/dual_forms.hpp"

#include "model/polynomial/algebra.hpp"

namespace atomopt {

Moments one_atom(const Rational& x, int times) {
  return [x, times](Polynomial polynomial) {
    for (int k = 0; k < times; ++k) polynomial = polynomial.derivative();
    return polynomial(x);
  };
}

std::vector<RationalRows> moment_matrices(const Blocks& blocks, const Moments& moments) {
  std::vector<RationalRows> result;
  for (const MomentBlock<Polynomial>& block : blocks) {
    const int size = block.matrix.size();
    const int rows = size * (block.order + 1);
    RationalRows& matrix = result.emplace_back(rows, std::vector<Rational>(rows));
    for (int p = 0; p < rows; ++p) {
      for (int q = 0; q <= p; ++q) {
        matrix[p][q] = matrix[q][p] =
            moments(basis_polynomial(Basis::monomial, p / size + q / size) * block.matrix(p % size, q % size));
      }
    }
  }
  return result;
}

DualEquations dual_equations(const Polynomial& objective, const Blocks& blocks,
                             const std::vector<Moments>& directions) {
  const int total = total_rows(blocks);
  DualEquations equations;
  for (const Moments& direction : directions) {
    equations.b.push_back(direction(objective));
    std::vector<Rational>& row = equations.a.emplace_back();
    int below = total;
    for (const RationalRows& matrix : moment_matrices(blocks, direction)) {
      below -= count(matrix);
      for (int q = 0; q < count(matrix); ++q) {
        for (int p = q; p < count(matrix); ++p) row.push_back(matrix[p][q] * (p == q ? 1 : 2));
        row.resize(row.size() + below);
      }
    }
  }
  return equations;
}

std::vector<Moments> one_atom_directions(const Rational& x, int order) {
  std::vector<Moments> directions;
  for (int times = 1; times <= 2 * order; ++times) directions.push_back(one_atom(x, times));
  return directions;
}

std::vector<Moments> atom_directions(const std::vector<Rational>& positions, const std::vector<Rational>& weights) {
  std::vector<Moments> directions;
  for (int k = 0; k < count(positions); ++k) {
    directions.emplace_back(
        [x = positions[k], weight = weights[k]](const Polynomial& p) { return weight * p.derivative()(x); });
    if (k + 1 == count(positions)) break;
    directions.emplace_back(
        [x = positions[k], last = positions.back()](const Polynomial& p) { return p(x) - p(last); });
  }
  return directions;
}

std::vector<Moments> moment_directions(int order) {
  std::vector<Moments> directions;
  for (int k = 1; k <= 2 * order; ++k) {
    directions.emplace_back([k](const Polynomial& p) { return p.in_basis(Basis::monomial).coefficient(k); });
  }
  return directions;
}

}  // namespace atomopt
