#include <algorithm>

#include "tests/support.hpp"

namespace atomopt::test {
namespace {

/// Sizes, where 0 is a copy of the block before, -2n the real form of a complex block of size n.
std::vector<Rows> hidden_family(const std::vector<int>& kinds, int members, double noise, Random& random) {
  std::vector<int> sizes;
  int total = 0;
  for (const int kind : kinds) total += sizes.emplace_back(kind == 0 ? sizes.back() : std::abs(kind));
  std::vector<Rows> family(members, Rows(total, std::vector<double>(total)));
  for (Rows& a : family) {
    for (int b = 0, at = 0; b < count(kinds); at += sizes[b++]) {
      const int n = kinds[b] < 0 ? sizes[b] / 2 : sizes[b];
      for (int k = 0; k < n * n; ++k) {
        const int i = at + k / n;
        const int j = at + k % n;
        a[i][j] = a[j][i] = kinds[b] == 0 ? a[i - n][j - n] : random.next();
        if (kinds[b] >= 0) continue;
        a[i + n][j + n] = a[j + n][i + n] = a[i][j];
        a[i + n][j] = a[j][i + n] = i == j ? 0 : random.next();
        a[j + n][i] = a[i][j + n] = -a[i + n][j];
      }
    }
  }
  for (int turn = 0; turn < 6 * total; ++turn) {
    const int p = turn % total;
    const int q = (p + random.between(1, total - 1)) % total;
    const double angle = random.next();
    const auto rotate = [&](double& u, double& v) {
      std::tie(u, v) = std::pair(std::cos(angle) * u - std::sin(angle) * v, std::sin(angle) * u + std::cos(angle) * v);
    };
    for (Rows& a : family) {
      for (int k = 0; k < total; ++k) rotate(a[p][k], a[q][k]);
      for (int k = 0; k < total; ++k) rotate(a[k][p], a[k][q]);
    }
  }
  for (Rows& a : family) {
    for (int k = 0; k < total * total; ++k) a[k / total][k % total] = a[k % total][k / total] += noise * random.next();
  }
  return family;
}

std::vector<int> sorted_sizes(const std::vector<Rows>& family) {
  std::vector<int> sizes = block_diagonalize(family).sizes;
  std::ranges::sort(sizes);
  return sizes;
}

/// min sum tr(F_i) x_i subject to I + sum x_i F_i >= 0.
SemidefiniteProgram program_of(const std::vector<Rows>& family) {
  const int size = count(family.front());
  SemidefiniteProgram program{std::vector<Rational>(family.size()), {size}, {}};
  for (int i = 0; i < size; ++i) {
    program.entries.push_back({0, 0, i, i, -1});
    for (int m = 0; m < count(family); ++m) {
      program.cost[m] += exact(family[m][i][i]);
      for (int j = 0; j <= i; ++j) program.entries.push_back({m + 1, 0, i, j, exact(family[m][i][j])});
    }
  }
  return program;
}

}  // namespace

TEST_CASE("The solver delivers the digits that are asked for", "[sdp]") {
  // min x subject to [x, 1; 1, x/2] >= 0 and x <= 9 is the square root of 2.
  const SemidefiniteProgram program =
      parse_sdpa("1\n2\n2 -1\n1\n0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 0.5\n0 2 1 1 -9\n1 2 1 1 -1\n");
  for (const int digits : {7, 15, 30, 100}) {
    const SdpSolution solution = solve_sdp(program, {digits});
    REQUIRE(solution.status == SdpStatus::optimal);
    CHECK(abs(solution.value * solution.value - 2) < 3 * power(10, -digits));
  }
  // min y - x subject to y >= x^2, where the value is flat in x.
  const SdpSolution flat =
      solve_sdp(parse_sdpa("2\n2\n2 -1\n-1 1\n0 1 1 1 -1\n1 1 1 2 1\n2 1 2 2 1\n0 2 1 1 -1\n1 2 1 1 -1\n"), {30});
  CHECK(abs(flat.x.at(0) - Rational(1, 2)) < power(10, -30));
}

TEST_CASE("The solver tells the two kinds of infeasibility apart, and a large optimum from both", "[sdp]") {
  CHECK(solve_sdp(parse_sdpa("1\n1\n2\n1\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 -1\n")).status == SdpStatus::primal_infeasible);
  CHECK(solve_sdp(parse_sdpa("1\n1\n2\n-1\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 1\n")).status == SdpStatus::dual_infeasible);
  for (const double scale : {1e-12, 1e12}) {
    const SdpSolution solution = solve_sdp({{1}, {2}, {{0, 0, 0, 1, exact(scale)}, {1, 0, 0, 0, 1}, {1, 0, 1, 1, 1}}});
    CHECK(solution.status == SdpStatus::optimal);
    CHECK(near(to_double(solution.value) / scale, 1, 1e-6));
  }
  CHECK_THROWS_AS(solve_sdp({{1}, {2}, {{0, 0, 0, 2, 1}}}), InputError);
}

TEST_CASE("Hidden blocks are found, with copies, complex blocks and noise", "[sdp]") {
  Random random(31);
  for (const double noise : {0.0, 1e-10}) {
    CHECK(sorted_sizes(hidden_family({3, 4, 5}, 4, noise, random)) == std::vector{3, 4, 5});
    CHECK(sorted_sizes(hidden_family({7}, 2, noise, random)) == std::vector{7});
    CHECK(sorted_sizes(hidden_family({1, 0, 1, 4, 0, 0}, 5, noise, random)) == std::vector{1, 1, 1, 4, 4, 4});
    CHECK(sorted_sizes(hidden_family({-6, 0, 3}, 5, noise, random)) == std::vector{3, 6, 6});
    CHECK(sorted_sizes(hidden_family({-4, 2}, 6, noise, random)) == std::vector{2, 4});
    CHECK(sorted_sizes(hidden_family({20, 20, 20}, 3, noise, random)) == std::vector{20, 20, 20});
  }
  CHECK(sorted_sizes(hidden_family({3, 4}, 4, 1e-5, random)) == std::vector{7});
  CHECK(sorted_sizes(hidden_family({4}, 1, 0, random)) == std::vector{1, 1, 1, 1});
  CHECK(sorted_sizes({Rows(3, std::vector<double>(3))}) == std::vector{1, 1, 1});
}

TEST_CASE("H and the blocks give the matrices back, the same on every run", "[sdp]") {
  Random random(32);
  const std::vector<Rows> family = hidden_family({2, 3}, 3, 0, random);
  const BlockDiagonalization found = block_diagonalize(family);
  CHECK(found.h == block_diagonalize(family).h);
  for (int k = 0; k < 25; ++k) {
    double sum = 0;
    for (int b = 0, at = 0; b < count(found.sizes); at += found.sizes[b++]) {
      for (int e = 0, n = found.sizes[b]; e < n * n; ++e)
        sum += found.h[k / 5][at + e / n] * found.blocks[2][b][e / n][e % n] * found.h[k % 5][at + e % n];
    }
    CHECK(near(sum, family[2][k / 5][k % 5], 1e-12));
  }
}

TEST_CASE("A reduced program keeps the optimum, and its dual maps back", "[sdp]") {
  Random random(33);
  const std::vector<Rows> family = hidden_family({6, 0, 5, 7}, 4, 0, random);
  const SemidefiniteProgram program = program_of(family);
  const double whole = to_double(solve_sdp(program, {7, false}).value);
  const Reduction reduction = reduce(program);
  CHECK(reduction.blocks.size() == 4);
  CHECK(reduction.program.block_sizes.size() == 3);
  CHECK(near(to_double(solve_sdp(reduction.program).value), whole, 1e-6));
  const SdpSolution solution = solve_sdp(program);
  CHECK(near(to_double(solution.value), whole, 1e-6));
  double trace = 0;
  for (int k = 0; k < 24 * 24; ++k) trace += family[1][k / 24][k % 24] * solution.dual.at(0).at(k / 24).at(k % 24);
  CHECK(near(trace, to_double(program.cost[1]), 1e-6));
}

TEST_CASE("Reduction rounds the blocks that it rotates, and no others", "[sdp]") {
  const Rational third(1, 3);
  const SemidefiniteProgram program{
      {1}, {2, 1}, {{1, 0, 0, 0, third}, {1, 0, 0, 1, 7}, {1, 0, 1, 1, 2}, {1, 1, 0, 0, third}}};
  const Reduction reduction = reduce(program);
  REQUIRE(reduction.program.entries.size() == 3);
  CHECK(reduction.program.entries[0].value == parse_number(to_decimal(reduction.program.entries[0].value, 17)));
  CHECK(reduction.program.entries[2].value == third);
}

TEST_CASE("A program without an interior is solved with more digits", "[sdp]") {
  // Bisecting a path of 20 nodes: Y has a unit diagonal and the sum 0, so it is singular.
  constexpr int size = 20;
  SemidefiniteProgram program{std::vector<Rational>(size + 1, 1), {size}, {}};
  program.cost[0] = 0;
  for (int i = 0; i < size; ++i) {
    program.entries.push_back({i + 2, 0, i, i, 1});
    for (int j = 0; j <= i; ++j) program.entries.push_back({1, 0, j, i, 1});
    if (i > 0) program.entries.push_back({0, 0, i - 1, i, 1});
  }
  const SdpSolution usual = solve_sdp(program, {10});
  const SdpSolution long_one = solve_sdp(program, {25});
  CHECK(usual.status == SdpStatus::optimal);
  CHECK(long_one.status == SdpStatus::optimal);
  CHECK(usual.working_digits > 15);
  CHECK(near(to_double(usual.value), to_double(long_one.value), 1e-8));
}

TEST_CASE("A huge x comes with a warning, and with the digits that keep it feasible", "[sdp]") {
  // min a with [a, 1; 1, b] >= 0 and 1/3 <= b - c <= 1, so b and c grow together without end.
  const SdpSolution solution = solve_sdp({{1, 0, 0},
                                          {2, -2},
                                          {{1, 0, 0, 0, 1},
                                           {0, 0, 0, 1, -1},
                                           {2, 0, 1, 1, 1},
                                           {2, 1, 0, 0, 1},
                                           {3, 1, 0, 0, -1},
                                           {0, 1, 0, 0, Rational(1, 3)},
                                           {2, 1, 1, 1, -1},
                                           {3, 1, 1, 1, 1},
                                           {0, 1, 1, 1, -1}}},
                                         {20});
  REQUIRE(solution.status == SdpStatus::optimal);
  CHECK(contains(solution.warning, "huge"));
  CHECK(solution.x_digits > 40);
  const Rational difference = solution.x[1] - solution.x[2];
  CHECK(difference > 0.3333);
  CHECK(difference < 1.0001);
  CHECK(contains(to_json(solution, 20), to_decimal(solution.x[1], solution.x_digits)));
}

TEST_CASE("A stopped solver returns its best iterate, or no residuals", "[sdp]") {
  const SemidefiniteProgram program{{1}, {2}, {{1, 0, 0, 0, 1}, {1, 0, 1, 1, 1}, {0, 0, 0, 1, 1}}};
  int polls = 0;
  const SdpSolution late = solve_sdp(program, {60, true, {.cancelled = [&] { return ++polls > 150; }}});
  CHECK(late.status == SdpStatus::undecided);
  CHECK(late.stop_reason == StopReason::cancelled);
  CHECK(near(to_double(late.value), 1, 1e-6));
  CHECK(late.gap > 0);
  const SdpSolution early = solve_sdp(program, {7, true, {.cancelled = [] { return true; }}});
  CHECK(contains(to_json(early), R"("primal_residual": null)"));
}

}  // namespace atomopt::test
