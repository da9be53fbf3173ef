// What a proof about the gain of a state-space model holds. docs/proof-format.md gives the argument.
#pragma once

#include <atomopt/solve.hpp>

#include "model/numbers/sparse_matrix.hpp"

namespace atomopt {

inline constexpr long most_response_bits = 4096;

/// The matrix P of a quadratic form on the states, and rows L whose squares are taken off what that leaves.
struct Storage {
  /// State k counts in units of 2^scales[k].
  std::vector<int> scales = {};
  /// Only its lower triangle counts.
  BinaryMatrix form = {};
  BinaryMatrix squares = {};
};

/// An unbounded gain needs nothing but its status.
struct ResponseProof {
  Status status = Status::optimal;
  /// Of the minimand, which is minus the gain.
  Rational lower = {};
  Rational upper = {};
  /// In turn, the states in the span of these rows are dropped as unobservable, and the model is transposed.
  std::vector<SparseMatrix> hidden = {};
  /// The ends of the band that the rest heeds. Each doubles the size of the pencil.
  bool heeds_from = false;
  bool heeds_to = false;
  long bits = 0;
  Storage storage = {};
  /// Nearly a solution of the pencil at this height, as a real and an imaginary column.
  Rational height = {};
  BinaryMatrix witness = {};
};

/// The storage falls along every solution, once each pole is moved left by `shift`.
struct StabilityProof {
  Rational shift = {};
  long bits = 0;
  /// For a stable model, its squares show that the form is positive.
  Storage storage = {};
  /// For an unstable one, a column on which the form is negative.
  std::optional<BinaryMatrix> direction = {};
};

}  // namespace atomopt
