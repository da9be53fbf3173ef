// Many polynomials at once, from arrays of doubles and into arrays.
#pragma once

#include <atomopt/solve.hpp>
#include <span>

namespace atomopt {

struct ManyProblems {
  Sense sense = Sense::minimize;
  /// The coefficients of 1, x, x^2, ..., row after row. They count exactly.
  std::span<const double> ascending;
  /// The coefficients in a row.
  std::size_t length = 1;
  /// One closed interval, or one for each row, as pairs of ends. An end may be infinite.
  std::span<const double> bounds;
};

struct ManyOptions {
  /// 0 means one for each core.
  int threads = 0;
  /// Return true to stop; the remaining rows are then undecided. Called on the calling thread only.
  std::function<bool()> cancelled = {};
};

struct RowSolution {
  /// Nothing for a row with NaN, or with an infinite coefficient. Anything but undecided has passed a checker.
  std::optional<Status> status = Status::undecided;
  /// These three are infinite for an unbounded row, and NaN for any other that is not optimal.
  double value = std::numeric_limits<double>::quiet_NaN();
  /// Rounded outward, and within 1e-9 relative if doubles can hold the optimum.
  double lower = value;
  double upper = value;
  /// The first of the global minimizers, or NaN.
  double point = value;
};

/// The answers are the same for any number of threads.
std::vector<RowSolution> solve_many(const ManyProblems& problems, const ManyOptions& options = {});

}  // namespace atomopt
