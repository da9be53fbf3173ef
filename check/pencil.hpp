// A model as one equation, U z = i v V z, whose real heights v stand for its frequencies. Discrete time and bands all
// come down to this, and so to one matrix inequality.
#pragma once

#include <atomopt/parts.hpp>

#include "check/response_proof.hpp"
#include "model/enclosure/balls/ball_matrix.hpp"
#include "model/systems/response.hpp"

namespace atomopt {

/// The gain at a height is the most that |outputs z| can be for a solution with |inputs z| = 1.
struct Pencil {
  BallMatrix u;
  BallMatrix v;
  BallMatrix outputs;
  BallMatrix inputs;
};

/// The rows must each end in a 1, in a column where the others have 0. Throws Rejected unless they span a subspace that
/// A keeps and C does not see.
StateSpace without_unobservable(const StateSpace& system, const SparseMatrix& rows);

/// z is the scaled state above the input. The height is the frequency t, or in discrete time tan(t / 2).
Pencil pencil_of(const StateSpace& system, const std::vector<int>& scales);
/// Without inputs and outputs, and with each pole moved left by the shift.
Pencil free_pencil_of(const StateSpace& system, const std::vector<int>& scales, const Rational& shift);

/// The ends of a folded band as heights.
struct Heights {
  Heights(const Band& folded, bool is_discrete);
  /// A wider band, without the other ends.
  Heights heeding(bool heeds_from, bool heeds_to) const;
  /// With rational ends.
  Extent inside() const;

  /// Nothing for 0, and for infinity.
  std::optional<BallMatrix> from;
  std::optional<BallMatrix> to;

 private:
  Band folded_;
  bool is_discrete_;
};

/// A pencil whose heights from -1 to 1 have the gains of the band, which must have an end. With two ends, z doubles.
Pencil on_unit_band(const Pencil& pencil, const Heights& band);
/// A pencil that has at the height v the gain at 2 v / (1 + v^2). Below z comes V z + i v U z.
Pencil spread_over_axis(const Pencil& on_unit);

/// level^2 |inputs z|^2 - |outputs z|^2 - 2 (U z)' P (V z) - |L z|^2 as a symmetric matrix. The term with P is 0 on
/// every solution.
BallMatrix slack_of(const Pencil& pencil, const Rational& level, const BallMatrix& form, const BallMatrix& squares);
/// These hold a complex vector as two columns.
BallMatrix times_imaginary(const BallMatrix& vector, const Rational& height);
BallMatrix residual_of(const Pencil& pencil, const BallMatrix& vector, const Rational& height);

}  // namespace atomopt
