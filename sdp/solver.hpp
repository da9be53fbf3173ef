// The semidefinite solver as the rest of the library uses it.
#pragma once

#include <atomopt/sdp.hpp>
#include <memory>

#include "model/numbers/numbers.hpp"
#include "model/support/watch.hpp"
#include "sdp/nodal_form.hpp"

namespace atomopt {

/// Work that several programs share, counted in multiplications of doubles so that every machine gives the same answer.
struct WorkBudget {
  double left = 0;
};

/// An iterate in doubles from well before the end, from which more digits can go on.
struct Checkpoint;

struct SdpSettings {
  /// Whoever asks for more digits than doubles give has chosen to wait, so this limit on the work only guards memory.
  static constexpr double patient_work = 3e10;

  /// The solver aims below this, and settles for it when it stalls.
  double tolerance = 1e-7;
  /// If set, the gap is measured in this unit and not against the value.
  std::optional<double> gap_unit = {};
  /// Stop at the first feasible Y with tr F_0 Y at least this, and call it optimal.
  std::optional<Rational> dual_target = {};
  /// Precision rises only while one iteration takes fewer multiplications than this.
  double multiprecision_work = 3e7;
  /// A certificate of infeasibility found in doubles must be found again with more digits.
  bool confirm_infeasibility = false;
  bool keep_exact_dual = false;
  bool reduce = true;
  const NodalForm* nodal_form = nullptr;
  /// The error of x can be the square root of the gap, so aim at the square of the tolerance.
  bool accurate_x = false;
  /// If set, the solver takes its work from this, and ends as undecided when it is spent.
  WorkBudget* budget = nullptr;
  int most_iterations = std::numeric_limits<int>::max();
  /// Precision does not rise past these digits, nor once the error is down to `good_enough`.
  int most_digits = std::numeric_limits<int>::max();
  double good_enough = 0;
  /// A constant of the objective that the program leaves out. The gap is measured against the sum.
  double value_offset = 0;
  /// Return the best iterate with its stop_reason, where the solver would throw Stopped.
  bool returns_when_stopped = false;
  /// A small program that needed double-doubles, and whose Y is still not quite feasible, is solved again from further
  /// out.
  bool confirm_far_out = false;
  const Checkpoint* start = nullptr;
  /// A factor on the usual start.
  double start_scale = 1;

  double aim() const { return tolerance * (accurate_x ? tolerance : 0.1); }
};

struct SdpOutcome : SdpSolution {
  double error() const { return std::max({primal_residual, dual_residual, gap}); }

  /// `dual` with all its digits, if asked for.
  std::vector<RationalRows> exact_dual;
  /// sum |x_i| |F_i| / |F_0|: how much the matrix inequality magnifies a relative error in x.
  double x_growth = 0;
  std::shared_ptr<const Checkpoint> checkpoint;
};

/// Splits the blocks where that pays, then solves in doubles and with more digits as long as it stalls.
SdpOutcome solve_program(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch);

/// The interior-point method at one precision, given in decimal digits. 16 is double, and 31 double-double.
template <int Digits>
SdpOutcome solve_with_digits(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch);
template <>
SdpOutcome solve_with_digits<16>(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch);
template <>
SdpOutcome solve_with_digits<31>(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch);

}  // namespace atomopt
