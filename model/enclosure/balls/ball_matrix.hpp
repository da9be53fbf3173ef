// Real matrices of balls, at the thread's Float::bits(). Each result holds all that its operands could give.
#pragma once

#include <memory>
#include <span>

#include "model/numbers/place.hpp"
#include "model/numbers/sparse_matrix.hpp"

namespace atomopt {

class AffineForms;
class Watch;

/// A scalar is a matrix with one entry. The caller sees to it that shapes fit. Copies are cheap.
class BallMatrix {
 public:
  static BallMatrix zeros(int rows, int columns);
  explicit BallMatrix(const SparseMatrix& exact);
  explicit BallMatrix(const BinaryMatrix& exact);
  explicit BallMatrix(const Place& finite);
  static BallMatrix tangent(const Place& angle);
  /// Exactly these, column by column.
  static BallMatrix of(int rows, int columns, std::span<const double> entries);
  static BallMatrix row_of(const std::vector<Rational>& entries);
  /// One above the other.
  static BallMatrix stacked(const std::vector<BallMatrix>& parts, int columns);
  /// Nothing unless the forms are shown to be defined there, and an abs to have no positive weight. One that has is bad
  /// input.
  static std::optional<BallMatrix> rows_at(const AffineForms& forms, const Rational& x, Watch& watch);

  int rows() const;
  int columns() const;
  BallMatrix transposed() const;
  BallMatrix picked(const std::vector<int>& rows, const std::vector<int>& columns) const;
  BallMatrix operator()(int row, int column) const { return picked({row}, {column}); }
  /// Of a square matrix: its lower triangle, and the mirror image of that.
  BallMatrix mirrored() const;
  /// Each entry times 2 to the exponents of its row and of its column. An empty list is zeros.
  BallMatrix scaled(const std::vector<int>& by_row, const std::vector<int>& by_column) const;
  BallMatrix times(const BallMatrix& scalar) const;
  /// By a scalar, or row by row by a column.
  BallMatrix over(const BallMatrix& divisors) const;

  /// This to the power -1, times `right`. Nothing unless this is shown to have an inverse.
  std::optional<BallMatrix> solved(const BallMatrix& right) const;

  /// The square root of the sum of all squares.
  BallMatrix norm() const;
  /// For a symmetric matrix R whose diagonal dominates it: a positive column w with x' R x >= the sum of (w_i x_i)^2.
  std::optional<BallMatrix> dominance() const;
  /// A bound of a scalar. It throws InputError if there is none.
  Rational bound(Rounding side) const;

  /// For searches: the midpoints column by column, and the same to this many bits of the largest.
  std::vector<double> midpoints() const;
  BinaryMatrix rounded(long bits) const;
  /// The midpoints as balls, and as doubles with 0 for each ball that holds 0.
  BallMatrix centers() const;
  std::vector<double> clear_midpoints() const;

  friend BallMatrix operator+(const BallMatrix& left, const BallMatrix& right);
  friend BallMatrix operator-(const BallMatrix& left, const BallMatrix& right);
  /// It polls the watch in scope.
  friend BallMatrix operator*(const BallMatrix& left, const BallMatrix& right);
  friend BallMatrix beside(const BallMatrix& left, const BallMatrix& right);
  friend BallMatrix above(const BallMatrix& top, const BallMatrix& bottom);

 private:
  struct Entries;
  BallMatrix(int rows, int columns);
  template <class Set>
  static BallMatrix made(int rows, int columns, Set set);

  std::shared_ptr<Entries> entries_;
};

}  // namespace atomopt
