// Short Taylor models in doubles, cheap enough to make one for each row of a table.
#pragma once

#include <array>
#include "model/enclosure/doubles/double_range.hpp"

namespace atomopt {

/// Wherever it is defined on a segment, the function lies in `range`, and within `error` of the sum of terms[k] t^k.
/// The error may be infinite. The segment is an interval of t within [-1, 1] that reaches to 0.
struct RowModel {
  static constexpr int most_terms = 10;
  /// A constant, and an error that covers the range.
  static RowModel of(DoubleRange range, bool is_defined = true);

  /// Of the terms from this one on, and rounded up.
  double size_from(int first) const;
  /// Narrows the range by the terms, or replaces those if they say less than it.
  RowModel& tighten();

  std::array<double, most_terms> terms{};
  /// The terms from here on are 0.
  int length = 1;
  double error = 0;
  DoubleRange range = {0, 0};
  /// Whether it is shown to be defined throughout.
  bool is_defined = true;
};

RowModel operator+(const RowModel& left, const RowModel& right);
RowModel operator-(RowModel operand);
RowModel operator*(const RowModel& left, const RowModel& right);
RowModel operator/(const RowModel& top, const RowModel& bottom);
/// The exponent must be positive.
RowModel power(const RowModel& base, int exponent);
RowModel abs(const RowModel& argument);
RowModel exp(const RowModel& argument);
RowModel log(const RowModel& argument);
/// A function that is one of these two at each point.
RowModel either(const RowModel& one, const RowModel& other);

/// These hold the exact value, by series of our own: the C library promises no accuracy.
DoubleRange exp_at(double argument);
DoubleRange log_at(double argument);

}  // namespace atomopt
