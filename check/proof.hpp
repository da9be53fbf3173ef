// What a proof holds. docs/proof-format.md gives the file format and the argument for each part.
// Everything here is about the minimand f: the objective, negated for a maximum.
#pragma once

#include <atomopt/check.hpp>
#include <variant>

#include "check/design_proof.hpp"
#include "check/expression_proof.hpp"
#include "check/places.hpp"
#include "check/response_proof.hpp"
#include "model/polynomial/definiteness.hpp"
#include "model/problem/reshaping.hpp"
#include "model/problem/variable_box.hpp"

namespace atomopt {

inline constexpr int polynomial_proof_version = 1;
inline constexpr int expression_proof_version = 2;
/// Either of those with something more, or a proof in parts.
inline constexpr int extended_proof_version = 3;
/// Any of those with places, or a chart.
inline constexpr int listing_proof_version = 4;
/// With regrouped pieces, sums by rows, factored waves, and jumps after a point.
inline constexpr int regrouping_proof_version = 5;
/// For the gain of a state-space model.
inline constexpr int response_proof_version = 6;
/// With summed cosines, with a window for a span, or for a design.
inline constexpr int design_proof_version = 7;
inline constexpr int no_constraint = -1;
inline constexpr int most_framed_degree = 2000;

/// The term weight * v' G v, with v(x) = vector + slope * (x - center). An empty slope is zero.
struct Multiplier {
  int constraint = 0;
  Rational weight = 1;
  std::vector<Rational> vector = {};
  std::vector<Rational> slope = {};
};

/// On [from, to], f - term >= lower; or, when it excludes, term < 0. Checked with Taylor models of `bits` bits.
struct TaylorPiece {
  Rational from;
  Rational to;
  /// By default the midpoint.
  std::optional<Rational> center = {};
  long bits = 0;
  bool excludes = false;
  std::optional<Multiplier> multiplier = {};
  /// The models are then made from the Chebyshev series in t, and the slope is with respect to t.
  std::optional<Frame> frame = {};
};

/// A polynomial whose sign rules a point out: f - lower, or for a constraint v' G v or one of its invariants.
struct Reason {
  int constraint = no_constraint;
  int invariant = 0;
  std::vector<Rational> vector = {};
  /// Whether f - lower is taken without its square factors, which cannot make it negative.
  bool is_odd_part = false;
};

/// [from, to], cut into three parts by the one root of `root` if that is given.
struct Bracket {
  Rational from;
  Rational to;
  std::optional<Polynomial> root = {};
};

/// Each part of the bracket is ruled out by one of the reasons.
struct SignPiece {
  Bracket bracket;
  std::vector<Reason> reasons;
};

/// The points from `start` on in the direction +1 or -1 are ruled out by the reason.
struct RayPiece {
  Rational start;
  int direction = 1;
  Reason reason;
};

/// On [from, to] inside [-1, 1], f >= lower. Checked on a grid, to which f(cos a) is a sum of cosines.
struct GridPiece {
  Rational from;
  Rational to;
};

using Piece = std::variant<TaylorPiece, SignPiece, RayPiece, GridPiece>;

/// weight * v' G v, or weight * v^2 without a constraint.
struct WeightedSquare {
  int constraint = no_constraint;
  Rational weight;
  std::vector<Polynomial> vector;
};

/// lower <= inf f <= upper.
struct Optimum {
  Rational lower;
  Rational upper;
  /// The point `from`, or the root.
  Bracket witness;
};

/// With neither an optimum nor a direction, the claim is infeasibility.
struct UnivariateProof {
  std::optional<Optimum> optimum = {};
  /// +1 or -1 for an unbounded problem.
  int unbounded_direction = 0;
  std::variant<std::vector<Piece>, std::vector<WeightedSquare>> argument = {};
  /// All the rest is about the problem after this.
  Reshaping reshaping = {};
};

/// A redundant constraint, given by how it follows from the problem's own.
struct Consequence {
  enum class Kind { product, parity, columns, sides };
  Kind kind = Kind::product;
  std::vector<int> constraints = {};
  /// product: a monomial factor. parity: one variable for each constraint. columns: a square matrix, row by row.
  /// sides: one for each side of the box that multiplies the constraints.
  std::vector<int> variables = {};
  /// parity: the coefficients, then the constant. columns: the two columns. sides: 1 for a lower one, or -1.
  std::vector<int> numbers = {};
};

/// <gram, z z' (x) G> for the monomials z, with G = 1 without a constraint. `gram` is a lower triangle.
struct GramTerm {
  int constraint = no_constraint;
  std::vector<Monomial> monomials;
  RationalRows gram;
  /// In place of a constraint, G = (x - lower)(upper - x) for this variable.
  std::optional<int> between = {};
};

/// f - lower, or -1 without a bound, is the sum of the terms, and of a rest that is not negative in the box.
struct LagrangianProof {
  std::optional<Rational> lower = {};
  std::vector<std::pair<Rational, Consequence>> multipliers = {};
  std::vector<GramTerm> grams = {};
  /// If not empty, the Gram terms' monomials are in x - center.
  std::vector<Rational> center = {};
  /// If not empty, a range for each variable that holds every feasible point.
  VariableBox box = {};
};

/// For a piecewise objective: a proof for each piece, in order. Their claims make up the whole one.
struct PiecewiseProof {
  std::vector<Proof> parts;
};

struct PeriodWindow {
  Extent extent;
  /// For a proof of infeasibility, where only the constraints need to repeat.
  bool drops_objective = false;
  /// For bounds from both sides that are further apart than its ends: it is a window of the problem without_span.
  bool drops_span = false;
};

struct Proof::Content {
  std::variant<UnivariateProof, LagrangianProof, ExpressionProof, PiecewiseProof, ChartProof, ResponseProof,
               DesignProof>
      proof;
  /// For an optimum in one variable. A proof in parts has them in its parts.
  std::optional<Places> places = {};
  /// For a problem that repeats: the rest is about the problem on_window.
  std::optional<PeriodWindow> window = {};
  /// Whether all of it is about the problem with_cosines_summed.
  bool sums_cosines = false;
};

/// Thrown by the checker, with the step that fails.
class Rejected : public InputError {
 public:
  using InputError::InputError;
};

/// Thrown by the checker where a proof, true or not, is too large to check.
class PastLimit : public InputError {
 public:
  using InputError::InputError;
};

inline void require(bool holds, const char* failure) {
  if (!holds) throw Rejected{failure};
}

inline void require_within_limit(bool holds, const char* excess) {
  if (!holds) throw PastLimit{excess};
}

/// Runs a check, and names the piece if it fails.
template <class Check>
auto within_piece(int index, Check check, const char* word = "piece") {
  try {
    return check();
  } catch (const Rejected& rejected) {
    throw Rejected{word + (" " + std::to_string(index)) + ": " + rejected.what()};
  }
}

template <class Entry>
const BasicConstraint<Entry>& constraint_at(const BasicProblem<Entry>& problem, int index) {
  require(index >= 0 && index < static_cast<int>(problem.constraints().size()), "the problem has no such constraint");
  return problem.constraints()[index];
}

/// Throws Rejected or PastLimit.
Proof::Content read_proof(std::string_view bytes);

}  // namespace atomopt
