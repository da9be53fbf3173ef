#include "model/numbers/sparse_matrix.hpp"

#include <algorithm>
#include <numeric>

#include "model/support/watch.hpp"

namespace atomopt {

SparseMatrix SparseMatrix::identity(int size) {
  SparseMatrix matrix(size, size);
  for (int k = 0; k < size; ++k) matrix.add(k, k, 1);
  return matrix;
}

bool SparseMatrix::is_zero() const {
  return std::ranges::all_of(rows_, [](const Row& each) { return each.empty(); });
}

void SparseMatrix::add(int row, int column, Rational value) {
  if (value.is_zero()) return;
  Row& entries = rows_[row];
  const bool is_last = entries.empty() || entries.rbegin()->first < column;
  const auto found = is_last ? entries.end() : entries.find(column);
  if (found == entries.end()) {
    entries.emplace_hint(found, column, std::move(value));
  } else if ((found->second += value).is_zero()) {
    entries.erase(found);
  }
}

void SparseMatrix::add(int top, int left, const SparseMatrix& block) {
  for (int i = 0; i < block.rows(); ++i) {
    for (const auto& [j, value] : block.row(i)) add(top + i, left + j, value);
  }
}

SparseMatrix SparseMatrix::transposed() const {
  SparseMatrix result(columns_, rows());
  for (int i = 0; i < rows(); ++i) {
    for (const auto& [j, value] : rows_[i]) result.add(j, i, value);
  }
  return result;
}

SparseMatrix SparseMatrix::picked(const std::vector<int>& rows, const std::vector<int>& columns) const {
  std::vector<int> places(columns_, -1);
  for (int j = 0; j < count(columns); ++j) places[columns[j]] = j;
  SparseMatrix result(count(rows), count(columns));
  for (int i = 0; i < count(rows); ++i) {
    for (const auto& [j, value] : rows_[rows[i]]) {
      if (places[j] >= 0) result.add(i, places[j], value);
    }
  }
  return result;
}

SparseMatrix operator+(SparseMatrix left, const SparseMatrix& right) {
  left.add(0, 0, right);
  return left;
}

SparseMatrix operator*(const Rational& factor, SparseMatrix matrix) {
  if (factor == 0) return SparseMatrix(matrix.rows(), matrix.columns());
  if (factor == 1) return matrix;
  const bool negates = factor == -1;
  for (SparseMatrix::Row& row : matrix.rows_) {
    for (auto& [column, value] : row) negates ? mpq_neg(raw(value), raw(value)) : void(value *= factor);
  }
  return matrix;
}

SparseMatrix operator*(const SparseMatrix& left, const SparseMatrix& right) {
  SparseMatrix product(left.rows(), right.columns());
  for (int i = 0; i < left.rows(); ++i) {
    Watch::poll_in_scope();
    for (const auto& [k, factor] : left.row(i)) {
      for (const auto& [j, value] : right.row(k)) product.add(i, j, factor * value);
    }
  }
  return product;
}

std::vector<int> indices_below(int size) {
  std::vector<int> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

}  // namespace atomopt
