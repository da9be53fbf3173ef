#include "moments/dual_forms.hpp"

#include "tests/support.hpp"

namespace atomopt::test {
namespace {

/// The reduced row echelon form of [A | b], which depends only on the set of solutions.
RationalRows echelon(DualEquations equations) {
  RationalRows& rows = equations.a;
  for (int i = 0; i < count(rows); ++i) rows[i].push_back(equations.b[i]);
  int rank = 0;
  for (int column = 0; column < count(rows.front()); ++column) {
    const auto pivot = std::find_if(rows.begin() + rank, rows.end(), [&](const auto& row) { return row[column] != 0; });
    if (pivot == rows.end()) continue;
    std::swap(*pivot, rows[rank]);
    for (int i = 0; i < count(rows); ++i) {
      const Rational share = (i == rank ? rows[i][column] - 1 : rows[i][column]) / rows[rank][column];
      for (int j = count(rows[i]) - 1; j >= column; --j) rows[i][j] -= share * rows[rank][j];
    }
    ++rank;
  }
  rows.resize(rank);
  return rows;
}

Problem random_matrix_problem(Random& random, int order) {
  auto problem = Problem::minimize(random_polynomial(random, 2 * order));
  problem.subject_to(random_matrix(random, 2, random.between(1, 3)) >= 0).subject_to(random_polynomial(random, 2) >= 0);
  return problem;
}

/// For each entry of z, its block, row and column; the block is -1 between blocks.
std::vector<std::array<int, 3>> places(const Blocks& blocks) {
  std::vector<std::pair<int, int>> rows;
  for (int b = 0; b < count(blocks); ++b) {
    for (int row = 0; row < (blocks[b].order + 1) * blocks[b].matrix.size(); ++row) rows.emplace_back(b, row);
  }
  std::vector<std::array<int, 3>> result;
  for (int q = 0; q < count(rows); ++q) {
    for (int p = q; p < count(rows); ++p)
      result.push_back({rows[p].first == rows[q].first ? rows[p].first : -1, rows[p].second, rows[q].second});
  }
  return result;
}

}  // namespace

TEST_CASE("Theorem 1: the one-atom, r-atom and moment forms have the same solutions", "[moments]") {
  Random random(11);
  for (int trial = 0; trial < 8; ++trial) {
    const int order = 2 + trial % 2;
    const Problem problem = random_matrix_problem(random, order);
    const Blocks blocks = blocks_up_to_degree(problem, 2 * order);
    const auto solutions = [&](const std::vector<Moments>& directions) {
      return echelon(dual_equations(problem.objective(), blocks, directions));
    };
    std::vector<Rational> positions;
    std::vector<Rational> weights;
    for (int atom = 0; atom <= order; ++atom) {
      positions.push_back(100 * atom + random_rational(random));
      weights.push_back(Rational(2 * (atom + 1)) / ((order + 1) * (order + 2)));
    }
    const RationalRows in_moment_space = solutions(moment_directions(order));
    REQUIRE(count(in_moment_space) == 2 * order);
    CHECK(solutions(one_atom_directions(random_rational(random), order)) == in_moment_space);
    CHECK(solutions(atom_directions(positions, weights)) == in_moment_space);
    CHECK(solutions(one_atom_directions(positions.back(), order - 1)) != in_moment_space);
  }
}

TEST_CASE("Statement 1: the reduced A and b are submatrices of the full ones", "[moments]") {
  Random random(12);
  for (int trial = 0; trial < 8; ++trial) {
    const Problem problem = random_matrix_problem(random, 3);
    const Rational at = random_rational(random);
    const int order = random.between(1, 2);
    const Blocks full_blocks = blocks_up_to_degree(problem, 6);
    const Blocks small_blocks = moment_blocks(problem, order, [&](int /*constraint*/) { return random.between(0, 1); });
    const DualEquations full = dual_equations(problem.objective(), full_blocks, one_atom_directions(at, 3));
    const DualEquations small = dual_equations(problem.objective(), small_blocks, one_atom_directions(at, order));
    const auto full_places = places(full_blocks);
    const auto small_places = places(small_blocks);
    REQUIRE(count(small.a) == 2 * order);
    for (int i = 0; i < 2 * order; ++i) {
      CHECK(small.b[i] == full.b[i]);
      for (int j = 0; j < count(small_places); ++j) {
        REQUIRE(small.a[i][j] == full.a[i].at(std::ranges::find(full_places, small_places[j]) - full_places.begin()));
      }
    }
  }
}

TEST_CASE("The program's matrices at the moments of one atom are F of that atom", "[moments]") {
  Random random(13);
  const Problem problem = random_matrix_problem(random, 3);
  const Blocks blocks = blocks_up_to_degree(problem, 6);
  const Rational at = random_rational(random);
  for (const Basis basis : {Basis::monomial, Basis::chebyshev}) {
    std::map<std::array<int, 3>, Rational> sums;
    for (const auto& entry : moment_program(problem.objective(), blocks, basis, 6).entries) {
      sums[{entry.block, entry.row, entry.column}] +=
          entry.value * (entry.matrix == 0 ? Rational(-1) : basis_polynomial(basis, entry.matrix)(at));
    }
    REQUIRE(sums.size() > 20);
    for (const auto& [place, sum] : sums) {
      const PolynomialMatrix& matrix = blocks[place[0]].matrix;
      const int size = matrix.size();
      CHECK(sum == (basis_polynomial(basis, place[1] / size) * basis_polynomial(basis, place[2] / size) *
                    matrix(place[1] % size, place[2] % size))(at));
    }
  }
}

}  // namespace atomopt::test
