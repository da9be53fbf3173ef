// The problems of Shor, Stetsyuk and Berezovskyi on the Stiefel manifold.
#include <fmt/format.h>

#include <algorithm>
#include <atomopt/bound.hpp>

#include "model/numbers/numbers.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {
namespace {

MultivariatePolynomial sum_of_forms(const std::vector<Rows>& matrices, int n) {
  MultivariatePolynomial sum;
  for (int i = 0; i < count(matrices); ++i) {
    const Rows& matrix = matrices[i];
    if (count(matrix) != n || std::ranges::any_of(matrix, [&](const auto& row) { return count(row) != n; })) {
      throw InputError(fmt::format("matrix {} is not {} by {}", i + 1, n, n));
    }
    for (int j = 0; j < n * n; ++j) {
      sum.add_term({i * n + j / n, i * n + j % n}, exact(matrix[j / n][j % n]));
      if (matrix[j / n][j % n] != matrix[j % n][j / n])
        throw InputError(fmt::format("matrix {} is not symmetric", i + 1));
    }
  }
  return sum;
}

}  // namespace

MultivariateProblem stiefel_problem(const std::vector<Rows>& matrices, StiefelVariant variant) {
  const StandardArithmetic arithmetic;
  const int k = count(matrices);
  const int n = k > 0 ? count(matrices.front()) : 0;
  if (k < 1 || k > n) throw InputError("a Stiefel problem needs k matrices of size n, with 1 <= k <= n");
  const auto x = [&](int vector, int entry) { return MultivariatePolynomial::variable(vector * n + entry); };
  auto problem = MultivariateProblem::minimize(sum_of_forms(matrices, n));
  for (int i = 0; i < k; ++i) {
    for (int other = 0; other <= i; ++other) {
      MultivariatePolynomial inner;
      for (int j = 0; j < n; ++j) inner += x(other, j) * x(i, j);
      problem.subject_to(inner == (other == i ? 1 : 0));
    }
  }
  std::vector<std::string> names;
  for (int place = 0; place < k * n; ++place) {
    const int i = place / n;
    const int j = place % n;
    names.push_back(fmt::format("x{}_{}", i + 1, j + 1));
    if (variant == StiefelVariant::real) continue;
    for (int entry = 0; entry < j; ++entry) problem.subject_to(x(i, entry) * x(i, j) == 0);
    for (int vector = 0; vector < i; ++vector) problem.subject_to(x(vector, j) * x(i, j) == 0);
    if (variant == StiefelVariant::natural) problem.subject_to(x(i, j) * x(i, j) == x(i, j));
  }
  return problem.with_names(std::move(names));
}

}  // namespace atomopt
