// Proven designs: the best approximation, filter or certificate under inequalities that hold throughout ranges.
#pragma once

#include <atomopt/check.hpp>
#include <atomopt/control.hpp>
#include <atomopt/design_problem.hpp>

namespace atomopt {

/// `feasible` is for unknowns that C must store, where rounding leaves the interval wider than the tolerance.
enum class DesignStatus { undecided, optimal, feasible, infeasible, unbounded };
std::string_view to_string(DesignStatus status);

/// A point of the measure that proves the bound.
struct DesignAtom {
  /// Counted from 0. Each relation of a chain is one constraint, and so is each entry of a list.
  int constraint = 0;
  /// Nothing for a constraint without a range.
  std::optional<Rational> position = {};
  Rational weight = {};
  /// Under abs(e), the sign of e. For a matrix G, the v of v' G v. Otherwise 1.
  std::vector<Rational> vector = {};
};

struct Design {
  /// The values of one name, row by row. An unknown name is bad input, and so is a design without values.
  std::vector<Rational> operator[](std::string_view name) const;

  /// Anything but undecided has passed the checker, and so have the bounds of an undecided design.
  DesignStatus status = DesignStatus::undecided;
  std::string reason = {};
  StopReason stop_reason = StopReason::none;
  /// Decimals, rounded outward, that enclose the optimum in the problem's own sense. Empty where nothing is proven.
  std::string lower = {};
  std::string upper = {};
  std::optional<Rational> rational_lower = {};
  std::optional<Rational> rational_upper = {};
  /// The objective at `values`.
  double value = 0;
  /// Exactly these meet every constraint. They stand at the indices that `unknowns` gives. Empty if there are none.
  std::vector<Rational> values = {};
  std::vector<Unknowns> unknowns = {};
  /// Whether the values are only where an undecided search had got to, and may break a constraint.
  bool estimated_values = false;
  /// For an unbounded problem: any positive multiple of these may be added to the values.
  std::vector<Rational> direction = {};
  /// By constraint, then by position.
  std::vector<DesignAtom> atoms = {};
  Proof proof = {};
};

struct DesignOptions {
  /// upper - lower <= tolerance * |optimum|.
  Rational tolerance = Rational(1, 1000000);
  Control control = {};
  /// Gets an undecided design with what is known so far, whenever that has grown.
  std::function<void(const Design&)> interim = {};
};

Design design(const DesignProblem& problem, const DesignOptions& options = {});
/// Verifies a proof file. A malformed or false proof is rejected, not thrown.
CheckResult check(const DesignProblem& problem, std::string_view proof);

/// What `atomopt design` prints with --json, prints without it, and draws: each margin with its atoms.
std::string to_json(const Design& result);
std::string report(const DesignProblem& problem, const Design& result);
std::string plot_solution(const DesignProblem& problem, const Design& result);

}  // namespace atomopt
