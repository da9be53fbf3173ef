// Long sums whose terms have one shape, and differ only in the numbers of a table.
#pragma once

#include "model/expression/tape.hpp"

namespace atomopt {

struct DataColumn {
  explicit DataColumn(std::vector<Rational> entries);

  std::vector<Rational> values;
  /// Each within 2^-52 of its size and 2^-500, unless the column is exact.
  std::vector<double> rounded;
  bool is_exact = true;
  Rational least;
  Rational most;
};

struct DataSum {
  /// With the entries of that row in place of the data.
  Expression term_at(int row) const;

  Expression term;
  /// The length of each column.
  int rows = 0;
};

Expression datum(std::vector<Rational> column);
Expression data_sum(const Expression& term, int rows);
/// Whether each of its rows would be a polynomial.
bool is_polynomial_in_each_row(const Expression& term);

struct RowsEnclosed;

/// A DataSum on a tape that keeps its sums.
struct RowTape {
  Tape tape;
  int term = 0;
  int rows = 0;
  /// What the enclosures have found, and keep for the checker.
  mutable std::shared_ptr<RowsEnclosed> enclosed = {};
};

}  // namespace atomopt
