// Exact matrices of any shape, of which only the entries other than 0 are kept.
#pragma once

#include <map>

#include "model/numbers/numbers.hpp"

namespace atomopt {

/// The caller sees to it that shapes fit. Products poll the watch in scope.
class SparseMatrix {
 public:
  using Row = std::map<int, Rational>;

  SparseMatrix() = default;
  SparseMatrix(int rows, int columns) : rows_(rows), columns_(columns) {}
  static SparseMatrix identity(int size);

  int rows() const { return count(rows_); }
  int columns() const { return columns_; }
  const Row& row(int index) const { return rows_[index]; }
  bool is_zero() const;

  void add(int row, int column, Rational value);
  /// With its first entry at this row and column.
  void add(int top, int left, const SparseMatrix& block);
  SparseMatrix transposed() const;
  /// The columns must differ from each other.
  SparseMatrix picked(const std::vector<int>& rows, const std::vector<int>& columns) const;

  friend SparseMatrix operator+(SparseMatrix left, const SparseMatrix& right);
  friend SparseMatrix operator*(const Rational& factor, SparseMatrix matrix);
  friend SparseMatrix operator*(const SparseMatrix& left, const SparseMatrix& right);
  friend bool operator==(const SparseMatrix& one, const SparseMatrix& other) = default;

 private:
  std::vector<Row> rows_;
  int columns_ = 0;
};

/// 0, 1, ..., size - 1.
std::vector<int> indices_below(int size);

/// 2^exponent times whole numbers, row by row. This is how a proof holds a large matrix.
struct BinaryMatrix {
  int rows = 0;
  int columns = 0;
  long exponent = 0;
  std::vector<Integer> entries = {};
};

}  // namespace atomopt
