// A cover in doubles alone, for coefficients and an interval that are doubles.
#pragma once

#include "model/enclosure/doubles/taylor_model.hpp"

namespace atomopt {

/// lower <= min f <= upper on the interval, where f(witness) <= upper.
struct RowProof {
  struct Piece {
    double from = 0;
    double center = 0;
    double to = 0;
  };

  double lower = 0;
  double upper = 0;
  double witness = 0;
  /// Ascending, and each starts where the last one ends.
  std::vector<Piece> pieces = {};
};

inline bool is_row_proof(const RowProof& proof, std::span<const double> ascending, double from, double to) {
  const Series<double> series{Basis::monomial, ascending};
  const Span<double> witness(proof.witness, proof.witness, proof.witness);
  if (!works_as_declared<double>() || !(from <= proof.witness && proof.witness <= to) ||
      !(TaylorModel<double>::of(series, witness).upper(witness) <= proof.upper))
    return false;
  double reach = from;
  for (const RowProof::Piece& piece : proof.pieces) {
    if (!(piece.from == reach && piece.from <= piece.center && piece.center <= piece.to)) return false;
    const Span<double> span(piece.from, piece.to, piece.center);
    if (!(TaylorModel<double>::of(series, span).lower(span) >= proof.lower)) return false;
    reach = piece.to;
  }
  return !proof.pieces.empty() && reach == to;
}

}  // namespace atomopt
