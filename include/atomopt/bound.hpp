// Shor's Lagrangian bounds for problems in several variables.
#pragma once

#include <atomopt/check.hpp>
#include <atomopt/sdp.hpp>

namespace atomopt {

/// Which redundant constraints to add. automatic adds them in order of cost until the gap closes.
enum class Redundant { none, products, lift, automatic };

struct BoundResult;

struct BoundOptions {
  Redundant redundant = Redundant::automatic;
  /// The degree of the monomials that lifting makes variables; for automatic, the highest to try.
  std::optional<int> order = {};
  /// The size budget: no step has both more multipliers and more moments than this.
  int max_multipliers = 2500;
  /// Whether to search for a feasible point.
  bool find_point = true;
  Control control = {};
  /// Gets an undecided result with the best bound and points so far, after each step. See SolveOptions::interim.
  std::function<void(const BoundResult&)> interim = {};
};

enum class BoundStatus { undecided, bounded, no_bound, infeasible };
std::string_view to_string(BoundStatus status);

struct BoundResult {
  struct Step {
    /// "plain", "columns", "parity", "products", "triangles", "high products", "sparse lift K", "lift K" or "box".
    std::string name;
    /// The redundant constraints in this step's problem, and how many of them were dependent.
    int redundant = 0;
    int dependent = 0;
    std::optional<double> bound;
    /// The improvement over the best bound before.
    std::optional<double> gain;
  };
  BoundStatus status = BoundStatus::undecided;
  /// A lower bound for a minimum, an upper bound for a maximum.
  std::optional<double> bound;
  /// Whether the checker accepted `proof` for the bound, or for infeasibility.
  bool proven = false;
  /// For the constraints in order, in L = f + sum u_i f_i with f_i <= 0 or f_i = left - right. For a matrix
  /// constraint, the trace of its multiplier.
  std::vector<double> multipliers;
  /// The best point found, feasible to 1e-9, and its value. Both are estimates.
  std::optional<std::vector<double>> point;
  std::optional<double> value;
  std::optional<double> gap;
  /// The exactness test, which is relative: the gap is at most 1e-6 max(1, |value|).
  bool exact = false;
  /// When exact, L(u, x) - bound as weighted squares, rounded for reading.
  std::vector<std::string> squares;
  std::vector<Step> steps;
  /// The redundant constraints that have a multiplier in the bound.
  std::vector<std::string> added;
  /// Why the search ended with the gap open.
  std::string reason;
  Proof proof;
  /// `reason` for programs.
  StopReason stop_reason = StopReason::none;
  /// All the points found that tie with `point`, in dictionary order. If `exact`, they are global minimizers.
  std::vector<std::vector<double>> points;
  /// The steps that were past the size budget.
  std::vector<std::string> skipped;
};

BoundResult bound(const MultivariateProblem& problem, const BoundOptions& options = {});

/// The entries of the vectors are real (R), integers (Z), or 0 and 1 (N).
enum class StiefelVariant { real, integer, natural };

/// min sum x_i' A_i x_i over k orthonormal vectors in n >= k dimensions. Entry j of x_i is variable i n + j.
MultivariateProblem stiefel_problem(const std::vector<Rows>& matrices, StiefelVariant variant);

}  // namespace atomopt
