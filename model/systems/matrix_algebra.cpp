// Sums, products and inverses of matrices of expressions.
#include <fmt/format.h>

#include <algorithm>
#include <atomopt/systems.hpp>

#include "model/expression/characteristic.hpp"
#include "model/expression/node.hpp"
#include "model/expression/tape.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

using ComplexRows = SquareRows<ComplexExpression>;

template <class Make>
ComplexMatrix matrix_of(int rows, int columns, Make entry) {
  ComplexRows all(rows);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) all[i].push_back(entry(i, j));
  }
  return ComplexMatrix(std::move(all));
}

std::string shape_text(const ComplexMatrix& matrix) { return fmt::format("{} by {}", matrix.rows(), matrix.columns()); }

std::optional<Rational> real_number(const ComplexExpression& value) {
  return value.is_real() ? rational_value(real(value)) : std::nullopt;
}

/// G, if the matrix is s I + G for its first entry s and a constant G.
std::optional<RationalRows> constant_part(const ComplexMatrix& matrix) {
  const auto difference = [](const Expression& one, const Expression& other) {
    Tape tape;
    Combination rest = tape.lowered(one - other);
    std::erase_if(rest.terms, [](const auto& term) { return term.second == 0; });
    return rest.rational_value();
  };
  RationalRows g(matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < matrix.rows(); ++j) {
      const ComplexExpression shift = i == j ? matrix(0, 0) : ComplexExpression();
      const std::optional<Rational> entry = difference(real(matrix(i, j)), real(shift));
      if (!entry || difference(imag(matrix(i, j)), imag(shift)) != 0) return std::nullopt;
      g[i].push_back(*entry);
    }
  }
  return g;
}

ComplexMatrix divided(const ComplexRows& adjugate, const ComplexExpression& determinant) {
  if (real_number(determinant) == 0) throw InputError("this matrix is singular, so it has no inverse");
  const ComplexExpression turned = determinant.is_real() ? 1 : conj(determinant);
  const Expression size = determinant.is_real() ? real(determinant) : determinant.squared_size();
  return matrix_of(count(adjugate), count(adjugate), [&](int i, int j) {
    const ComplexExpression top = adjugate[i][j] * turned;
    return ComplexExpression(real(top) / size, top.is_real() ? Expression() : imag(top) / size);
  });
}

/// 0 wherever all the entries are defined, for a matrix s I + G whose s keeps its own domain.
Expression domain_beside_shift(const ComplexMatrix& matrix) {
  const auto nodes_of = [](Tape& tape, const ComplexExpression& value) {
    return (tape.lowered(real(value)) + tape.lowered(imag(value))).terms;
  };
  Tape tape;
  std::map<int, Rational> known = nodes_of(tape, matrix(0, 0));
  Expression domain;
  for (int k = 1; k < matrix.rows() * matrix.rows(); ++k) {
    const ComplexExpression& entry = matrix(k / matrix.rows(), k % matrix.rows());
    const std::size_t before = known.size();
    known.merge(nodes_of(tape, entry));
    if (known.size() > before) domain = domain + 0 * real(entry);
  }
  return domain;
}

/// (s I + G)^-1, with all the work on matrices done in numbers.
ComplexMatrix resolvent(const ComplexExpression& s, const RationalRows& g) {
  const int size = count(g);
  SquareRows<std::vector<ComplexExpression>> terms(size, std::vector<std::vector<ComplexExpression>>(size));
  const std::vector<Rational> coefficients = characteristic_coefficients(g, [&](const RationalRows& m) {
    for (int k = 0; k < size * size; ++k) terms[k / size][k % size].emplace_back(m[k / size][k % size]);
  });
  std::vector<ComplexExpression> determinant{1};
  determinant.insert(determinant.end(), coefficients.begin(), coefficients.end());
  ComplexRows adjugate(size);
  for (int k = 0; k < size * size; ++k) adjugate[k / size].push_back(polyval(terms[k / size][k % size], s));
  return divided(adjugate, polyval(determinant, s));
}

}  // namespace

ComplexMatrix::ComplexMatrix(std::vector<std::vector<ComplexExpression>> rows) : rows_(std::move(rows)) {
  if (rows_.empty() || rows_.front().empty()) throw InputError("this matrix is empty; give it at least one entry");
  if (std::ranges::any_of(rows_, [&](const auto& row) { return row.size() != rows_.front().size(); }))
    throw InputError("the rows of this matrix differ in length");
}

ExpressionMatrix ComplexMatrix::symmetric() const {
  SquareRows<Expression> parts(rows_.size());
  for (int i = 0; i < rows(); ++i) {
    for (const ComplexExpression& entry : rows_[i]) {
      if (!entry.is_real()) throw InputError("this matrix is complex, but must be real and symmetric");
      parts[i].push_back(real(entry));
    }
  }
  return ExpressionMatrix(parts);
}

ComplexMatrix eye(int size) {
  if (size < 1 || size > limits::matrix_size)
    throw InputError("the size of eye must be a whole number from 1 to the limit of 200");
  return matrix_of(size, size, [](int i, int j) { return i == j ? 1 : 0; });
}

ComplexMatrix operator+(const ComplexMatrix& left, const ComplexMatrix& right) {
  if (left.rows() != right.rows() || left.columns() != right.columns())
    throw InputError(fmt::format("these matrices differ in size: {} and {}", shape_text(left), shape_text(right)));
  return matrix_of(left.rows(), left.columns(), [&](int i, int j) { return left(i, j) + right(i, j); });
}

ComplexMatrix operator-(const ComplexMatrix& left, const ComplexMatrix& right) {
  return left + ComplexExpression(-1) * right;
}

ComplexMatrix operator*(const ComplexMatrix& left, const ComplexMatrix& right) {
  if (left.columns() != right.rows())
    throw InputError(fmt::format("a {} matrix cannot multiply a {} one; the inner sizes must agree", shape_text(left),
                                 shape_text(right)));
  return matrix_of(left.rows(), right.columns(), [&](int i, int j) {
    ComplexExpression sum;
    for (int l = 0; l < left.columns(); ++l) sum = sum + left(i, l) * right(l, j);
    return sum;
  });
}

ComplexMatrix operator*(const ComplexExpression& factor, const ComplexMatrix& matrix) {
  return matrix_of(matrix.rows(), matrix.columns(), [&](int i, int j) { return factor * matrix(i, j); });
}

ComplexMatrix adjoint(const ComplexMatrix& matrix) {
  return matrix_of(matrix.columns(), matrix.rows(), [&](int i, int j) { return conj(matrix(j, i)); });
}

ComplexMatrix inv(const ComplexMatrix& matrix) {
  const int size = matrix.rows();
  if (size != matrix.columns())
    throw InputError(fmt::format("only a square matrix has an inverse, and this one is {}", shape_text(matrix)));
  const std::optional<RationalRows> g = size <= limits::resolvent_size ? constant_part(matrix) : std::nullopt;
  if (g) {
    const Expression domain = domain_beside_shift(matrix);
    return resolvent(domain.polynomial() != nullptr ? matrix(0, 0) : matrix(0, 0) + domain, *g);
  }
  if (size > limits::general_matrix_size)
    throw InputError(
        "this inverse is past the size limit of 12, or of 40 for s*eye(n) - A with a constant A; only a peak gain, max "
        "norm(C*inv(s*eye(n) - A)*B + D) over an interval, takes 500");
  ComplexRows rows(size);
  for (int k = 0; k < size * size; ++k) rows[k / size].push_back(matrix(k / size, k % size));
  ComplexRows adjugate;
  const std::vector<ComplexExpression> coefficients =
      characteristic_coefficients(rows, [&](const ComplexRows& m) { adjugate = m; });
  return divided(adjugate, coefficients.back());
}

}  // namespace atomopt
