// Stability of a polynomial as the definiteness of a matrix of its coefficients.
#include <algorithm>
#include <atomopt/systems.hpp>
#include <numeric>

#include "model/expression/node.hpp"
#include "model/expression/tape.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

/// Whether it is 0 by its form, wherever it is defined.
bool vanishes(const Expression& expression) {
  if (expression.polynomial() != nullptr) return expression.polynomial()->is_zero();
  Tape tape;
  const int root = tape.add(expression);
  std::vector<bool> is_zero;
  for (int index = 0; index <= root; ++index) {
    const TapeNode& node = tape[index];
    bool zero =
        node.operation == Primitive::sum || (node.operation == Primitive::polynomial && node.polynomial.is_zero());
    for (int k = 0; k < count(node.weights); ++k) zero = zero && (node.weights[k] == 0 || is_zero[node.operands[k]]);
    if (node.operation == Primitive::product) zero = is_zero[node.operands[0]] || is_zero[node.operands[1]];
    if (node.operation == Primitive::quotient || node.operation == Primitive::power) zero = is_zero[node.operands[0]];
    is_zero.push_back(zero);
  }
  return is_zero.back();
}

/// entry(i, j, a, degree) counts rows from 1, for i <= j, and a[0] is the highest coefficient.
template <class Entry>
ExpressionConstraint definite_form(std::vector<Expression> descending, Entry entry) {
  const auto highest = std::ranges::find_if_not(descending, vanishes);
  if (highest == descending.end()) throw InputError("this polynomial is 0, so every number is a root of it");
  // The zeros before it leave their domains behind.
  *highest = std::accumulate(descending.begin(), highest, *highest);
  descending.erase(descending.begin(), highest);
  const int degree = count(descending) - 1;
  if (degree == 0) return descending.front() * descending.front() > 0;
  if (degree > limits::matrix_size) throw InputError("the degree of a stable polynomial is past the limit of 200");
  std::vector<std::vector<Expression>> rows(degree, std::vector<Expression>(degree));
  for (int j = 1; j <= degree; ++j) {
    for (int i = 1; i <= j; ++i) rows[i - 1][j - 1] = rows[j - 1][i - 1] = entry(i, j, descending, degree);
  }
  return ExpressionMatrix(rows) > 0;
}

}  // namespace

// Hermite's matrix. Its first entry is a[0] a[1], so a first coefficient of 0 fails.
ExpressionConstraint stable(std::vector<Expression> descending) {
  return definite_form(std::move(descending), [](int i, int j, const auto& a, int degree) {
    Expression sum;
    for (int k = std::max(1, i + j - degree); k <= i && (i + j) % 2 == 0; ++k)
      sum = sum + ((k + i) % 2 == 0 ? 1 : -1) * (a[k - 1] * a[i + j - k]);
    return sum;
  });
}

// Schur and Cohn's matrix, whose first entry is a[0]^2 - a[n]^2.
ExpressionConstraint stable_discrete(std::vector<Expression> descending) {
  return definite_form(std::move(descending), [](int i, int j, const auto& a, int degree) {
    Expression sum;
    for (int k = 1; k <= i; ++k) sum = sum + a[i - k] * a[j - k] - a[degree - i + k] * a[degree - j + k];
    return sum;
  });
}

}  // namespace atomopt
